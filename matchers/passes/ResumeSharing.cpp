// An evaluator has the same calls in each case of its switch. Their frames need
// not say which case it was, if the continuation can test that again.
//
//   case Add: return f(e->left) + f(e->right);     after left: call f(e->right)
//   case Mul: return f(e->left) * f(e->right);     after right:
//                                                    if (e->kind == Add) ...
//
// Right if nothing changes the operand of the switch while its case runs.
#include "matchers/lowering/NameHints.h"
#include "matchers/passes/Facts.h"
#include "matchers/passes/Liveness.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

namespace {

/// One case of the switch, and the call that it has got to.
struct Case {
  SmallVector<const SwitchCase *, 1> Labels;
  Op *Call;
};

} // namespace

static bool staysTheSame(const Value &Operand, const Plan &P) {
  const Function &F = P.F;
  if (Operand.Is != Value::Kind::Source || F.containsSite(Operand.E) ||
      !F.variants().Optional.empty())
    return false;
  auto IsFixed = [&](const Variable *V) {
    return V == P.Object || (V->From == Variable::Origin::Parameter &&
                             !isReassigned(V->Decl, F.body()) && !V->Moves &&
                             (V->Decl->getType()->isReferenceType() ||
                              !F.usesOf(V->Decl).Modified));
  };
  Effects Reading = F.effectsOfReading(Operand.E);
  return Reading.isPure() && !Reading.conflictsWith(F.effectsOfCalling()) &&
         F.holdsFor(Operand.E,
                    [&](QualType T) { return hasBuiltinEquality(T, F); }) &&
         llvm::all_of(usesOf(Operand, P), IsFixed);
}

/// The only call in \p Ops, if nothing else leads to its continuation and that
/// begins by receiving a plain result. Null otherwise.
static Op *soleCallIn(Block &Ops, Plan &P) {
  SmallVector<Op *, 2> Calls;
  forEachOp(Ops, [&](Op &Each) {
    if (Each.Is == Kind::Call)
      Calls.push_back(&Each);
  });
  if (Calls.size() != 1 || !Calls[0]->Target || !Calls[0]->Held.empty() ||
      Calls[0]->Target->Storage != Variable::StorageKind::Value)
    return nullptr;
  unsigned Entries = 0;
  forEachOp(P, [&](const Op &Each) { Entries += Each.Next == Calls[0]->Next; });
  return Entries == 1 && Calls[0]->Next->Ops.front().Is == Kind::Receive
             ? Calls[0]
             : nullptr;
}

static bool areSame(const Value &A, const Value &B, const Plan &P) {
  if (A.Is != B.Is || A.V != B.V || A.Is != Value::Kind::Source)
    return A.Is == B.Is && A.V == B.V && A.Is <= Value::Kind::Variable;
  llvm::FoldingSetNodeID First, Second;
  A.E->Profile(First, P.F.context(), true);
  B.E->Profile(Second, P.F.context(), true);
  return First == Second && !P.F.containsSite(A.E) &&
         !findNode(A.E, [&](const Stmt *S) {
           return P.Evaluated.contains(dyn_cast<Expr>(S));
         });
}

/// Whether \p A and \p B each make the same call, and do nothing else.
static bool areSameCall(const Block &A, const Block &B, const Plan &P) {
  auto AreSame = [&](const Value &X, const Value &Y) {
    return areSame(X, Y, P);
  };
  const Op &X = A.front(), &Y = B.front();
  return X.Is == Kind::Call && Y.Is == Kind::Call && X.Next == Y.Next &&
         X.Site->Arrow == Y.Site->Arrow && AreSame(X.Object, Y.Object) &&
         llvm::equal(X.Arguments, Y.Arguments, AreSame);
}

/// Lets neighbouring \p Arms that make the same call share it.
static void mergeArms(std::list<Op::Arm> &Arms, const Plan &P) {
  for (auto At = Arms.begin(); std::next(At) != Arms.end();) {
    auto Next = std::next(At);
    if (!areSameCall(At->Ops, Next->Ops, P)) {
      At = Next;
      continue;
    }
    llvm::append_range(At->Labels, Next->Labels);
    Arms.erase(Next);
  }
}

/// The one label of \p Arm, if a comparison can stand for it; or null.
static const CaseStmt *soleLabelOf(const Op::Arm &Arm) {
  const auto *Label = Arm.Labels.size() == 1
                          ? dyn_cast_or_null<CaseStmt>(Arm.Labels[0])
                          : nullptr;
  if (!Label || Label->getRHS())
    return nullptr;
  // Compilers warn of a comparison of -1 with an unsigned value.
  bool Wraps = Label->getLHS()->getType()->isUnsignedIntegerType() &&
               isa<UnaryOperator>(bare(Label->getLHS()));
  return Wraps ? nullptr : Label;
}

/// Tests for each of \p Arms in turn. At most one of them may lack a sole
/// label.
static Block testsFor(std::list<Op::Arm> Arms, const Value &Operand) {
  auto Last = llvm::find_if_not(Arms, soleLabelOf);
  if (Last != Arms.end())
    Arms.splice(Arms.end(), Arms, Last);
  Block Rest = std::move(Arms.back().Ops);
  for (Op::Arm &Arm : llvm::drop_begin(llvm::reverse(Arms))) {
    Op If{
        Kind::If,
        nullptr,
        {.Is = Value::Kind::Matches, .E = Operand.E, .Case = soleLabelOf(Arm)}};
    If.Arms.resize(2);
    If.then().swap(Arm.Ops);
    If.otherwise().swap(Rest);
    Rest.push_back(std::move(If));
  }
  return Rest;
}

/// Gives the calls of \p Cases one resume point, and likewise the calls after
/// them.
static void share(ArrayRef<Case> Cases, const Value &Operand, Plan &P) {
  if (Cases.size() < 2)
    return;
  SmallVector<Case, 4> Later;
  for (const Case &Each : Cases)
    if (Op *Call = soleCallIn(Each.Call->Next->Ops, P))
      Later.push_back({Each.Labels, Call});
  share(Later, Operand, P);

  Substitutes Results;
  std::list<Op::Arm> Arms;
  for (const Case &Each : Cases) {
    Results[Each.Call->Target] = Cases[0].Call->Target;
    Arms.push_back({Each.Labels, Each.Call->Next->Ops});
    Arms.back().Ops.pop_front();
  }
  mergeArms(Arms, P);
  if (llvm::count(llvm::map_range(Arms, soleLabelOf), nullptr) > 1)
    return;
  Step *Shared = Cases[0].Call->Next;
  Shared->Hint = "After" + upperCamel(Cases[0].Call->Target->Hint);
  Shared->Ops.resize(1);
  Shared->Ops.front().Anchor = nullptr;
  Shared->Ops.splice(Shared->Ops.end(), testsFor(std::move(Arms), Operand));
  for (const Case &Each : Cases)
    Each.Call->Next = Shared;
  substitute(P, Results);
}

void shareResumePoints(Plan &P, Verdict &Outcome) {
  SmallVector<Op *, 1> Switches;
  forEachOp(P.Steps.front().Ops, [&](Op &Each) {
    if (Each.Is == Kind::Switch && staysTheSame(Each.Operand, P))
      Switches.push_back(&Each);
  });
  if (Switches.size() != 1)
    return;
  Op &Switch = *Switches[0];
  SmallVector<Case, 4> Cases;
  for (Op::Arm &Arm : Switch.Arms)
    if (Op *Call = soleCallIn(Arm.Ops, P))
      Cases.push_back({Arm.Labels, Call});
  share(Cases, Switch.Operand, P);
  mergeArms(Switch.Arms, P);
  mergeSteps(P, Outcome);
}

} // namespace clang::unrecurse
