// Moves the work of a continuation ahead of its call, where the two commute.
// A continuation that then does nothing needs no frame, and one that only makes
// the next call is that call's arguments.
//
//   copy(t->left, &node->left);           node->key = t->key;
//   copy(t->right, &node->right);    ->   push t->right, &node->right;
//   node->key = t->key;                   t = t->left, hole = &node->left;
#include "matchers/ast/Types.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/passes/EarlyFrees.h"
#include "matchers/passes/Liveness.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

using Kind = Op::Kind;
using StorageKind = Variable::StorageKind;

/// What a call does, as far as code that moves ahead of it could notice.
static Effects effectsOfCallee(const Plan &P) {
  // The links that it fills belong to nodes which its caller cannot reach.
  SmallVector<const Expr *, 4> Stores;
  if (P.Flow && P.Flow->fillsHoles() && P.Flow->Attached.empty())
    for (const Stmt *Each : P.Flow->Statements)
      Stores.push_back(bare(cast<Expr>(Each)));
  Effects All = P.F.effectsOf(P.F.body(), Stores);
  All.LocalReads.clear();
  All.LocalWrites.clear();
  // If it freed what is read after it, the source would be wrong already.
  All.Frees = false;
  return All;
}

namespace {

class Hoister {
public:
  explicit Hoister(Plan &P)
      : P(P), F(P.F), CalleeEffects(effectsOfCallee(P)),
        Freed(findNodeToFreeEarly(F)) {}

  /// Returns whether it has changed the call that ends \p Ops.
  bool hoist(Block &Ops) {
    Op &Call = Ops.back();
    Block &After = Call.Next->Ops;
    auto Rest = llvm::find_if_not(
        After, [&](const Op &Each) { return canHoist(Each, Call); });
    bool IsShared = countEntries(Call.Next) > 1;
    auto Declares = [](const Op &Each) { return Each.Is == Kind::Initialize; };
    if (Rest == After.begin() || Rest == After.end() || !Rest->isTerminator() ||
        Rest->Is == Kind::Jump ||
        (IsShared && (Rest->Is != Kind::Return ||
                      std::any_of(After.begin(), Rest, Declares))))
      return false;
    if (std::any_of(After.begin(), Rest,
                    [&](auto &Each) { return frees(Each); }))
      evaluateArguments(Ops);
    Ops.insert(std::prev(Ops.end()), After.begin(), Rest);
    Step &Shorter = *P.Steps.insert(positionOf(Call.Next), *Call.Next);
    Shorter.Ops.assign(Rest, After.end());
    Call.Next = &Shorter;
    return true;
  }

  /// Returns whether \p Call now saves the arguments of the call after it.
  bool saveArguments(Op &Call) {
    const Op &Next = Call.Next->Ops.front();
    if (Next.Is != Kind::TailCall || countEntries(Call.Next) > 1 ||
        !Call.Held.empty())
      return false;
    decltype(Op::Saved) Saved;
    if (Next.Object && Next.Object.V != P.Object)
      Saved[P.Object] = Next.Object;
    for (auto [Index, Given] : llvm::enumerate(Next.Arguments)) {
      const Variable &To = P.parameterFor(*Next.Site, Index);
      if (!To.BlockLocal && (To.Moves || P.variableIn(Given) != &To))
        Saved[&To] = Given;
    }
    if (!llvm::all_of(Saved, [&](const auto &Each) {
          return canSave(*Each.first, Each.second, Call);
        }))
      return false;
    Call.Saved = std::move(Saved);
    Call.SavedSite = Next.Site;
    Call.Next = &P.Steps.front();
    return true;
  }

private:
  std::list<Step>::iterator positionOf(const Step *S) {
    return std::next(
        llvm::find_if(P.Steps, [&](const Step &Each) { return &Each == S; }));
  }

  unsigned countEntries(const Step *S) const {
    unsigned Count = S == &P.Steps.front();
    forEachOp(P, [&](const Op &Each) { Count += Each.Next == S; });
    return Count;
  }

  /// Whether \p Root may see a hole that \p Call fills. No effect shows that,
  /// since the node is private.
  bool maySeeHole(const Stmt *Root, const Effects &Does, const Op &Call) const {
    if (!P.Flow || !P.Flow->fillsHoles())
      return false;
    auto IsLink = [&](const Place &Where) {
      return !Where.Name || P.Flow->Links.contains(Where.Name);
    };
    bool FillsOwnHole = Call.Arguments.back().Is == Value::Kind::Variable;
    auto Sees = [&](const Stmt *S) {
      const auto *Ref = dyn_cast<DeclRefExpr>(S);
      if (!Ref || !P.Flow->Roles.contains(variableOf(Ref)))
        return false;
      const Stmt *User = F.writtenParent(Ref);
      const auto *Member = dyn_cast<MemberExpr>(User);
      const ValueDecl *Field = Member ? Member->getMemberDecl() : nullptr;
      return FillsOwnHole ||
             !(Field ? isa<FieldDecl>(Field) && !P.Flow->Links.contains(Field)
                     : isa<Expr>(User) && F.siteAt(cast<Expr>(User)));
    };
    return llvm::any_of(Does.Indirect, IsLink) || findNode(Root, Sees);
  }

  bool commutes(const Effects &Does, const Op &Call) const {
    auto Never = [](const Expr *) { return false; };
    // After an early exit, the continuation would not have run.
    return CallContext{F, CalleeEffects, Never, nullptr}.canPrecede(
        Does, Call.Site->Call, bool(P.Neutral));
  }

  bool canPrecede(const Stmt *S, const Op &Call, bool Reads = true) const {
    const auto *E = dyn_cast<Expr>(S);
    if (!F.parent(S) || F.containsSite(S) ||
        F.variants().anyIn(P.Text.extentOf(S)))
      return false;
    Effects Does = E && Reads ? F.effectsOfReading(E) : F.effectsOf(S);
    return commutes(Does, Call) && !maySeeHole(S, Does, Call);
  }

  bool frees(const Op &Single) const {
    return Freed && Single.Is == Kind::Source &&
           llvm::any_of(Single.Statements,
                        [&](const Stmt *S) { return F.effectsOf(S).Frees; });
  }

  bool canHoist(const Op &Single, const Op &Call) const {
    const Expr *E = Single.Operand.E;
    switch (Single.Is) {
    case Kind::Source:
      return Single.Exits.empty() && Single.Completes &&
             llvm::all_of(Single.Statements, [&](const Stmt *S) {
               return !isa<DeclStmt>(S) &&
                      (frees(Single) || canPrecede(S, Call));
             });
    case Kind::Defer:
      return !Single.Work->Operand || canPrecede(E, Call);
    case Kind::Initialize:
      return Single.Operand.Is == Value::Kind::Source &&
             !Single.Target->Moves && !Single.Target->Pinned &&
             !Single.Target->BlockLocal &&
             Single.Target->Storage == StorageKind::Value &&
             !usesOf(Call, P).contains(Single.Target) && canPrecede(E, Call);
    default:
      return false;
    }
  }

  /// Reads the links of a node before that is freed.
  void evaluateArguments(Block &Ops) {
    Value &Given = Ops.back().Arguments[Freed->getFunctionScopeIndex()];
    if (!Given.E)
      return;
    Variable &V = P.Vars.emplace_back();
    V.From = Variable::Origin::Operand;
    V.Hint = nameHintFor(Given.E);
    holdValueOf(V, Given.E, F);
    Ops.insert(std::prev(Ops.end()),
               {Kind::Initialize, Ops.back().Anchor, Given, &V});
    Given = P.Evaluated[bare(Given.E)] = Value::of(&V);
  }

  bool widens(QualType From, QualType To) const {
    return From->isBuiltinType() && To->isBuiltinType() &&
           From->isIntegerType() && To->isIntegerType() &&
           !From->isCharType() &&
           From->isSignedIntegerType() == To->isSignedIntegerType() &&
           F.context().getIntegerTypeOrder(From, To) < 0;
  }

  /// A braced list allows no narrowing conversion.
  bool needsNoNarrowing(const Variable &To, const Expr *E) const {
    return To.Storage == StorageKind::Pointer || &To == P.Object ||
           llvm::all_of(
               F.instantiationsOf(E), [&](const InstantiatedExpr &Each) {
                 QualType Given = Each.Bare->getType(),
                          Wanted = Each.Full->getType();
                 return isSameUnqualified(Given, Wanted) ||
                        Wanted->isPointerType() || widens(Given, Wanted);
               });
  }

  bool canSave(const Variable &To, const Value &Given, const Op &Call) const {
    if (To.Moves)
      return false;
    if (Given.Is != Value::Kind::Source)
      return To.From == Variable::Origin::Added ||
             (!Given.V->Type.isNull() && !To.Type.isNull() &&
              Given.V->Type->isPointerType() && To.Type->isPointerType() &&
              To.Storage == StorageKind::Value &&
              Given.V->Storage == StorageKind::Value);
    // Only the address of a link is taken, so no hole is seen.
    if (To.From == Variable::Origin::Added)
      return Call.Arguments.back().Is != Value::Kind::Variable &&
             commutes(withoutNodes(F.effectsOf(Given.E)), Call);
    return F.parent(Given.E) && F.effectsOf(Given.E).isPure() &&
           needsNoNarrowing(To, Given.E) &&
           canPrecede(Given.E, Call, To.Storage != StorageKind::Pointer);
  }

  /// The function has made its nodes, so they can be dereferenced.
  Effects withoutNodes(Effects Does) const {
    for (const VarDecl *Node : llvm::make_first_range(P.Flow->Roles))
      Does.Dereferenced.erase(Node);
    return Does;
  }

  Plan &P;
  const Function &F;
  Effects CalleeEffects;
  const ParmVarDecl *Freed;
};

} // namespace

/// Applies \p Change to each block that ends in a call, the last ones first,
/// until it changes one. Returns whether it did.
static bool changeOneCall(Plan &P, llvm::function_ref<bool(Block &)> Change) {
  bool Changed = false;
  for (Step &Each : llvm::reverse(P.Steps)) {
    forEachBlock(Each.Ops, [&](Block &Ops) {
      Changed = Changed || (!Ops.empty() && Ops.back().Is == Kind::Call &&
                            !Ops.back().SavedSite && Change(Ops));
    });
    if (Changed)
      return true;
  }
  return false;
}

void hoistContinuations(Plan &P, Verdict &Outcome) {
  Hoister Hoist(P);
  while (dropEmptyContinuations(P) ||
         changeOneCall(P, [&](Block &Ops) { return Hoist.hoist(Ops); }))
    mergeSteps(P, Outcome);
  // With several kinds of frame, each would need fields of its own.
  if (P.resumePoints().size() == 1 && changeOneCall(P, [&](Block &Ops) {
        return Hoist.saveArguments(Ops.back());
      }))
    mergeSteps(P, Outcome);
}

} // namespace clang::unrecurse
