#include "matchers/lowering/Liveness.h"
#include "matchers/ast/Types.h"
#include "matchers/lowering/Closures.h"
#include "matchers/lowering/Placement.h"
#include "matchers/lowering/ResultSharing.h"
#include "matchers/lowering/StorageKinds.h"

namespace clang::unrecurse {

using Kind = Op::Kind;
using StorageKind = Variable::StorageKind;
using Origin = Variable::Origin;

namespace {

class UseCollector {
public:
  explicit UseCollector(const Plan &P) : P(P) {}

  void add(const Value &Used) {
    switch (Used.Is) {
    case Value::Kind::Source:
    case Value::Kind::Arrow:
      return addText(Used.E);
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
      if (const auto *Ref = dyn_cast<DeclRefExpr>(S))
        add(P.variableFor(Ref->getDecl()));
      else if (P.F.usesObject(S))
        add(P.Object);
      return true;
    });
    addUnseen(P.Text.extentOf(Root->getSourceRange()));
  }

  void addUnseen(Span Within) {
    for (const BodyText::Unseen &Each : P.Text.unseenIn(Within))
      add(Each.isOfObject() ? P.Object : P.variableFor(Each.Decl));
  }

  Variables Found;

private:
  const Plan &P;
};

} // namespace

/// The variable that \p Single gives a value without reading it, or null.
static const Variable *overwrittenBy(const Op &Single, const Plan &P) {
  if (Single.Is == Kind::Initialize || Single.Is == Kind::Receive)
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
  Uses.add(Single.Operand);
  Uses.add(Single.Object);
  for (const Value &Argument : Single.Arguments)
    Uses.add(Argument);
  if (Single.Is == Kind::Advance ||
      (Single.Is == Kind::Destroy && Single.Target->Discarded))
    Uses.add(Single.Target);
  for (const Stmt *S : Single.Statements)
    Uses.addText(S, &Single);
  Uses.addUnseen(Single.Text);
  if (Single.Is == Kind::Initialize && Single.Target->Decl)
    Uses.addUnseen(P.Text.extentOf(Single.Target->Decl->getSourceRange()));
  return std::move(Uses.Found);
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

class StoragePlanner {
public:
  explicit StoragePlanner(Plan &P) : P(P) {
    for (const Step &Each : P.Steps)
      forEachOp(Each.Ops, [&](const Op &Single) {
        Uses[&Single] = usesOf(Single, P);
        for (const Variable *V : Uses[&Single])
          ++Mentions[V];
        if (Single.Is == Kind::Initialize)
          ++Mentions[Single.Target];
      });
  }

  /// A variable whose uses all follow it in one block needs no other home.
  void findBlockLocals(Block &Ops) {
    for (auto At = Ops.begin(); At != Ops.end(); ++At) {
      for (Op::Arm &Arm : At->Arms)
        findBlockLocals(Arm.Ops);
      for (auto &Exit : At->Exits)
        findBlockLocals(Exit.second);
      Variable *V = At->Is == Kind::Initialize ? At->Target : nullptr;
      if (!V || V->BlockLocal || V->NeedsDestructor || V->Pinned)
        continue;
      unsigned Near = 1;
      for (const Op &Later : llvm::make_range(At, Ops.end()))
        Near += mentionsIn(Later, V);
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

private:
  unsigned mentionsIn(const Op &Single, const Variable *V) {
    unsigned Count = Uses[&Single].contains(V);
    auto Add = [&](const Op &Nested) { Count += Uses[&Nested].contains(V); };
    for (const Op::Arm &Arm : Single.Arms)
      forEachOp(Arm.Ops, Add);
    for (const auto &Exit : Single.Exits)
      forEachOp(Exit.second, Add);
    return Count;
  }

  Variables liveBefore(Block &Ops, Variables Live) {
    for (Op &Each : llvm::reverse(Ops)) {
      if (Each.Is == Kind::Jump || Each.Is == Kind::Call)
        Live = LiveIn.lookup(Each.Next);
      else if (Each.Is == Kind::Return || Each.Is == Kind::TailCall)
        Live.clear();
      else if (Each.Is == Kind::SetHandler && Each.Next)
        Live.set_union(LiveIn.lookup(Each.Next));
      if (Each.Is == Kind::Call)
        Each.Live = Live;
      if (!Each.Arms.empty()) {
        Variables InArms;
        for (Op::Arm &Arm : Each.Arms)
          InArms.set_union(liveBefore(Arm.Ops, Live));
        Live = std::move(InArms);
      }
      for (auto &Exit : Each.Exits)
        Live.set_union(liveBefore(Exit.second, {}));
      Live.set_union(Uses[&Each]);
      if (const Variable *Dead = overwrittenBy(Each, P))
        Live.remove(Dead);
    }
    return Live;
  }

  Plan &P;
  std::map<const Op *, Variables> Uses;
  llvm::DenseMap<const Variable *, unsigned> Mentions;
  llvm::DenseMap<const Step *, Variables> LiveIn;
};

} // namespace

static void settleClosure(Variable &V, const Plan &P) {
  const LambdaExpr *Lambda = V.Decl ? closureOf(V.Decl) : nullptr;
  if (!Lambda || V.BlockLocal)
    return;
  bool HasStatic = findNode(Lambda->getBody(), declaresStatic);
  if (V.Storage == StorageKind::Closure && !V.Pinned && !HasStatic)
    return;
  // Otherwise it is kept in a std::function.
  V.Storage = StorageKind::Slot;
  if (!canEraseClosure(V.Decl, P.F))
    V.Obstacle = "is a closure whose type cannot be named";
}

/// Code that never runs has no steps, and may have held a variable's only use.
static void silenceUnused(Block &Ops, const Variables &Used) {
  for (auto At = Ops.begin(); At != Ops.end(); ++At) {
    for (Op::Arm &Arm : At->Arms)
      silenceUnused(Arm.Ops, Used);
    const Variable *V = At->Is == Kind::Initialize ? At->Target : nullptr;
    if (V && V->BlockLocal && V->Decl && V->Decl->isReferenced() &&
        !nameOf(V->Decl).empty() && !Used.contains(V))
      Ops.insert(std::next(At), Op{Kind::Evaluate, nullptr, Value::of(V)});
  }
}

void planStorage(Plan &P, Verdict &Outcome) {
  StoragePlanner Planner(P);
  for (Step &Each : P.Steps)
    Planner.findBlockLocals(Each.Ops);
  Planner.findLiveValues();
  shareResults(P);
  Variables Spilled;
  Variables Begun;
  Variables Used;
  for (const Step &Each : P.Steps)
    forEachOp(Each.Ops, [&](const Op &Single) {
      Spilled.set_union(Single.Live);
      Used.set_union(usesOf(Single, P));
      if (Single.Target)
        Begun.insert(Single.Target);
    });
  for (Variable &V : P.Vars) {
    settleClosure(V, P);
    if (V.From == Origin::Result && P.RunBy == Runner::Own)
      V.BlockLocal = !Spilled.contains(&V);
    if (V.From > Origin::Object && !Begun.contains(&V) && !Used.contains(&V))
      V.BlockLocal = true;
    V.Spilled = !V.BlockLocal && V.Storage != StorageKind::Closure &&
                Spilled.contains(&V);
    V.Pinned |= !V.BlockLocal && V.Storage == StorageKind::Value &&
                !V.Type.isNull() && V.Type->isArrayType();
    if (hasConstMembersInC(V.Type, P.F.context()))
      V.Obstacle = "has const members";
  }
  checkPlacement(P, Outcome);
  for (const Variable &V : P.Vars) {
    if (!V.BlockLocal && !V.Obstacle.empty())
      Outcome.refuse(V.Decl     ? V.Decl->getLocation()
                     : V.Source ? V.Source->getExprLoc()
                                : P.F.decl()->getLocation(),
                     "'" + V.Hint + "' " + V.Obstacle +
                         ", so no frame can hold it");
  }
  for (Step &Each : P.Steps)
    silenceUnused(Each.Ops, Used);
}

} // namespace clang::unrecurse
