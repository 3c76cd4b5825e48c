// Computes which variables are live across each call, by backward dataflow over
// the steps, and from that which are spilled.
#include "matchers/passes/Liveness.h"
#include "matchers/ast/Types.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

using Kind = Op::Kind;
using StorageKind = Variable::StorageKind;
using Origin = Variable::Origin;

Variables namesNeededBy(const Stmt *Node, const Plan &P) {
  const SourceManager &SM = P.F.context().getSourceManager();
  Variables Named;
  if (const auto *Ref = dyn_cast<DeclRefExpr>(Node)) {
    SourceLocation Where = Ref->getLocation();
    if (isa<BindingDecl>(Ref->getDecl()) ||
        SM.getFileLoc(Where) != SM.getSpellingLoc(Where) ||
        P.Text.isStringified(Where))
      Named.insert(P.variableFor(Ref->getDecl()));
  }
  if (isa<LambdaExpr>(Node))
    forEachNode(Node, [&](const Stmt *Inner) {
      if (const auto *Captured = dyn_cast<DeclRefExpr>(Inner))
        Named.insert(P.variableFor(Captured->getDecl()));
      else if (P.F.usesObject(Inner))
        Named.insert(P.Object);
    });
  Named.remove(nullptr);
  return Named;
}

namespace {

class UseCollector {
public:
  explicit UseCollector(const Plan &P, Variables *ByName = nullptr)
      : P(P), ByName(ByName) {}

  void add(const Value &Used) {
    switch (Used.Is) {
    case Value::Kind::Source:
    case Value::Kind::Arrow:
    case Value::Kind::Node:
    case Value::Kind::Matches:
      return addText(Used.E);
    case Value::Kind::Link:
      return add(Used.To->Owner);
    case Value::Kind::Substituted:
    case Value::Kind::AnyPointer:
      for (const Expr *Argument : Used.Site->Arguments)
        add(P.valueOf(Argument));
      return;
    case Value::Kind::Begin:
    case Value::Kind::End:
      return Used.V->Range ? add(Used.V->Range)
                           : addText(Used.V->Loop->getRangeInit());
    default:
      add(Used.V);
      add(Used.Limit);
    }
  }

  void add(const Variable *V) {
    if (V && Found.insert(V) && V->Storage == StorageKind::Closure &&
        !V->BlockLocal)
      addText(V->Source);
  }

  void addText(const Stmt *Root, const Op *Kept = nullptr) {
    const Stmt *Top =
        isa<Expr>(Root) && !Kept ? bare(cast<Expr>(Root)) : nullptr;
    walk(Root, [&](const Stmt *S) {
      if (Kept && llvm::is_contained(llvm::make_first_range(Kept->Exits), S))
        return false;
      if (const auto *E = dyn_cast<Expr>(S); E && E != Top)
        if (Value Known = P.Evaluated.lookup(E)) {
          add(Known);
          return false;
        }
      if (ByName)
        ByName->set_union(namesNeededBy(S, P));
      if (const auto *Ref = dyn_cast<DeclRefExpr>(S))
        add(P.variableFor(Ref->getDecl()));
      else if (P.F.usesObject(S))
        add(P.Object);
      return true;
    });
    addUnseen(P.Text.extentOf(Root->getSourceRange()));
  }

  void addUnseen(Span Within) {
    for (const BodyText::Unseen &Each : P.Text.unseenIn(Within)) {
      const Variable *V =
          Each.isOfObject() ? P.Object : P.variableFor(Each.Decl);
      add(V);
      if (ByName && V && Each.IsHidden)
        ByName->insert(V);
    }
  }

  void add(const Op &Single) {
    add(Single.Operand);
    add(Single.Object);
    for (const Value &Argument : Single.Arguments)
      add(Argument);
    for (const Value &Argument : llvm::make_second_range(Single.Saved))
      add(Argument);
    for (const Variable *V :
         Single.Is == Kind::Pass ? Single.Live : Single.Held)
      if (!Single.Saved.contains(V))
        add(V);
    if (Single.Is == Kind::Advance ||
        (Single.Is == Kind::Destroy && Single.Target->Discarded))
      add(Single.Target);
    for (const Stmt *S : Single.Statements)
      addText(S, &Single);
    addUnseen(Single.Text);
    if (Single.Is == Kind::Initialize && Single.Target->Decl)
      addUnseen(P.Text.extentOf(Single.Target->Decl->getSourceRange()));
  }

  Variables Found;

private:
  const Plan &P;
  /// If set, receives the variables that cannot be spelt in another way.
  Variables *ByName;
};

} // namespace

/// The variable that \p Single kills, by assigning to it without reading it, or
/// null.
static const Variable *overwrittenBy(const Op &Single, const Plan &P) {
  if (Single.Is == Kind::Initialize || Single.Is == Kind::Receive ||
      Single.Is == Kind::Restore)
    return Single.Target;
  if (Single.Is != Kind::Evaluate)
    return nullptr;
  auto [To, From] = assignmentSides(Single.Operand.E);
  const VarDecl *Var = To ? variableOf(To) : nullptr;
  const Variable *V = Var ? P.variableFor(Var) : nullptr;
  if (!V || V->Storage != StorageKind::Value ||
      !isa<BinaryOperator>(bare(Single.Operand.E)))
    return nullptr;
  UseCollector Read(P);
  Read.add(P.Evaluated.lookup_or(bare(From), Value::of(From)));
  return Read.Found.contains(V) ? nullptr : V;
}

Variables usesOf(const Op &Single, const Plan &P) {
  UseCollector Uses(P);
  Uses.add(Single);
  return std::move(Uses.Found);
}

Variables namesNeededBy(const Op &Single, const Plan &P) {
  Variables ByName;
  UseCollector(P, &ByName).add(Single);
  return ByName;
}

Variables usesOf(const Value &Used, const Plan &P) {
  UseCollector Uses(P);
  Uses.add(Used);
  return std::move(Uses.Found);
}

Variables usesOf(const Block &Ops, const Plan &P) {
  Variables All;
  forEachOp(Ops, [&](const Op &Each) { All.set_union(usesOf(Each, P)); });
  return All;
}

namespace {

class LivenessAnalysis {
public:
  explicit LivenessAnalysis(Plan &P) : P(P) {
    forEachOp(P, [&](const Op &Single) {
      Uses[&Single] = usesOf(Single, P);
      for (const Variable *V : Uses[&Single])
        ++Mentions[V];
      if (Single.Is == Kind::Initialize)
        ++Mentions[Single.Target];
    });
  }

  /// A variable is block-local if all its uses follow its initialization in the
  /// same block.
  void findBlockLocals(Block &Ops) {
    for (auto At = Ops.begin(); At != Ops.end(); ++At) {
      for (Op::Arm &Arm : At->Arms)
        findBlockLocals(Arm.Ops);
      for (auto &Exit : At->Exits)
        findBlockLocals(Exit.second);
      Variable *V = At->Is == Kind::Initialize ? At->Target : nullptr;
      if (!V || V->BlockLocal || V->NeedsDestructor || V->Pinned || V->IsLent)
        continue;
      unsigned Near = 1;
      forEachOp(OpRange(At, Ops.end()),
                [&](const Op &Later) { Near += Uses[&Later].contains(V); });
      V->BlockLocal = Near == Mentions[V];
    }
  }

  void findLiveValues() {
    for (bool Changed = true; Changed;) {
      Changed = false;
      for (Step &Each : llvm::reverse(P.Steps))
        Changed |= LiveIn[&Each].set_union(Variables(liveBefore(Each.Ops, {})));
    }
  }

  /// The operations that assign a value which nothing reads.
  llvm::DenseSet<const Op *> DeadStores;

private:
  Variables liveBefore(Block &Ops, Variables Live) {
    for (Op &Each : llvm::reverse(Ops)) {
      if (Each.Is == Kind::Jump || Each.Is == Kind::Call)
        Live = LiveIn.lookup(Each.Next);
      else if (Each.isTerminator())
        Live.clear();
      else if (Each.Is == Kind::SetHandler && Each.Next)
        Live.set_union(LiveIn.lookup(Each.Next));
      if (Each.Is == Kind::Call) {
        Each.Live = Live;
        Each.Live.set_union(Each.Held);
        Live.remove_if(
            [&](const Variable *V) { return Each.Saved.contains(V); });
      }
      if (!Each.Arms.empty()) {
        Variables InArms;
        for (Op::Arm &Arm : Each.Arms)
          InArms.set_union(liveBefore(Arm.Ops, Live));
        Live = std::move(InArms);
      }
      for (auto &Exit : Each.Exits)
        Live.set_union(liveBefore(Exit.second, {}));
      const Variable *Written = overwrittenBy(Each, P);
      if (Written && !Live.contains(Written))
        DeadStores.insert(&Each);
      else
        DeadStores.erase(&Each);
      Live.set_union(Uses[&Each]);
      Live.remove(Written);
    }
    return Live;
  }

  Plan &P;
  std::map<const Op *, Variables> Uses;
  llvm::DenseMap<const Variable *, unsigned> Mentions;
  llvm::DenseMap<const Step *, Variables> LiveIn;
};

} // namespace

void computeLiveness(Plan &P, Verdict &) {
  LivenessAnalysis Analysis(P);
  for (Step &Each : P.Steps)
    Analysis.findBlockLocals(Each.Ops);
  Analysis.findLiveValues();
}

llvm::DenseSet<const Op *> findDeadStores(Plan &P) {
  LivenessAnalysis Analysis(P);
  Analysis.findLiveValues();
  // Later passes may still change the calls.
  forEachOp(P, [](Op &Each) { Each.Live.clear(); });
  return std::move(Analysis.DeadStores);
}

Variables liveAcrossCalls(Plan &P) {
  Variables Live;
  forEachOp(P, [&](const Op &Each) { Live.set_union(Each.Live); });
  return Live;
}

/// A closure that cannot be declared again in each step is stored in a
/// std::function.
static void eraseClosureType(Variable &V, const Plan &P) {
  const LambdaExpr *Lambda = V.Decl ? closureOf(V.Decl) : nullptr;
  if (!Lambda || V.BlockLocal)
    return;
  bool HasStatic = findNode(Lambda->getBody(), declaresStatic);
  if (V.Storage == StorageKind::Closure && !V.Pinned && !HasStatic)
    return;
  V.Storage = StorageKind::Slot;
  if (!canEraseClosure(V.Decl, P.F))
    V.Obstacle = "is a closure whose type cannot be named";
}

/// Adds a use of each local whose only uses were in unreachable code, to avoid
/// a compiler warning.
static void addUsesOfUnused(Block &Ops, const Variables &Used) {
  for (auto At = Ops.begin(); At != Ops.end(); ++At) {
    for (Op::Arm &Arm : At->Arms)
      addUsesOfUnused(Arm.Ops, Used);
    const Variable *V = At->Is == Kind::Initialize ? At->Target : nullptr;
    if (V && V->BlockLocal && V->Decl && V->Decl->isReferenced() &&
        !nameOf(V->Decl).empty() && !Used.contains(V))
      Ops.insert(std::next(At), Op{Kind::Evaluate, nullptr, Value::of(V)});
  }
}

void assignStorage(Plan &P, Verdict &) {
  Variables Spilled = liveAcrossCalls(P);
  Variables Defined, Used;
  forEachOp(P, [&](const Op &Each) {
    Used.set_union(usesOf(Each, P));
    if (Each.Target)
      Defined.insert(Each.Target);
  });
  for (Variable &V : P.Vars) {
    eraseClosureType(V, P);
    if (V.From == Origin::Result && P.RunBy == Runner::Own)
      V.BlockLocal = !Spilled.contains(&V);
    if (V.From > Origin::Object && !Defined.contains(&V) && !Used.contains(&V))
      V.BlockLocal = true;
    V.Spilled = !V.BlockLocal && V.Storage != StorageKind::Closure &&
                Spilled.contains(&V);
    V.Pinned |= !V.BlockLocal && V.Storage == StorageKind::Value &&
                !V.Type.isNull() && V.Type->isArrayType();
    if (hasConstMembersInC(V.Type, P.F.context()))
      V.Obstacle = "has const members";
  }
  for (Step &Each : P.Steps)
    addUsesOfUnused(Each.Ops, Used);
}

} // namespace clang::unrecurse
