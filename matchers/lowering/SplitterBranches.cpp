// The part of Splitter that turns `&&`, `||`, `?:` and conditions into steps.
#include "matchers/lowering/Splitter.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/lowering/ValueCategories.h"

namespace clang::unrecurse {

using Origin = Variable::Origin;

bool Splitter::isBoolean(const Expr *E, const Function &F) {
  return F.holdsFor(E, [](QualType T) { return T->isBooleanType(); }) ||
         (!bare(E)->isTypeDependent() && bare(E)->isKnownToHaveBooleanValue());
}

Value Splitter::splitLogical(const BinaryOperator *E) {
  bool IsAnd = E->getOpcode() == BO_LAnd;
  Variable &V = B.newVariable(Origin::Operand, IsAnd ? "both" : "either");
  holdType(V, F.context().getLogicalOperationType(), F);
  auto Decided = [&] { B.initialize(V, Value::truth(!IsAnd)); };
  auto Open = [&] {
    if (isBoolean(E->getRHS(), F))
      return B.initialize(V, early(E->getRHS()));
    branch(
        E->getRHS(), [&] { B.initialize(V, Value::truth(true)); },
        [&] { B.initialize(V, Value::truth(false)); });
  };
  IsAnd ? branch(E->getLHS(), Open, Decided)
        : branch(E->getLHS(), Decided, Open);
  return Value::of(&V);
}

Value Splitter::splitChoice(const ConditionalOperator *E) {
  if (isVoid(E)) {
    discard(E, true);
    return {};
  }
  Variable &V = B.newVariable(Origin::Operand, "chosen");
  bool IsValue =
      llvm::all_of(F.instantiationsOf(E), [](const InstantiatedExpr &Each) {
        return Each.Bare->isPRValue() ||
               (Each.Full->isPRValue() && Each.Bare->getType()->isScalarType());
      });
  if (mayVaryInCategory(E, F) && (!IsValue || mayHaveOtherTypes(E, F)))
    holdAsGiven(V, E, F);
  else
    IsValue ? holdValueOf(V, E, F) : holdAddressOf(V, E, F);
  auto Take = [&](const Expr *Arm) {
    if (isa<CXXThrowExpr>(bare(Arm)))
      return discard(Arm, true);
    Value Given = early(Arm);
    B.emit(Op::Kind::Initialize, Given).Target = &V;
  };
  branch(
      E->getCond(), [&] { Take(E->getTrueExpr()); },
      [&] { Take(E->getFalseExpr()); });
  B.destroyWithScope(V);
  return Value::of(&V);
}

/// Whether \p E is a `&&` or `||`, perhaps negated, that may skip a call.
bool Splitter::branches(const Expr *E) const {
  E = bare(E);
  if (const auto *Not = dyn_cast<UnaryOperator>(E))
    return Not->getOpcode() == UO_LNot && branches(Not->getSubExpr());
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  return Binary && Binary->isLogicalOp() && isBuiltin(F, Binary) &&
         (isSplit(Binary->getRHS()) || branches(Binary->getLHS()));
}

void Splitter::jumpOn(const Expr *E, Step *Then, Step *Else, bool Early) {
  if (!branches(E))
    return B.emitIf(
        Early ? early(E) : value(E), [&] { B.jump(Then); },
        [&] { B.jump(Else); });
  if (const auto *Not = dyn_cast<UnaryOperator>(bare(E)))
    return jumpOn(Not->getSubExpr(), Else, Then, Early);
  const auto *Binary = cast<BinaryOperator>(bare(E));
  bool IsAnd = Binary->getOpcode() == BO_LAnd;
  Step *Right = B.newStep(IsAnd ? "And" : "Or");
  jumpOn(Binary->getLHS(), IsAnd ? Right : Then, IsAnd ? Else : Right, true);
  B.enter(Right);
  jumpOn(Binary->getRHS(), Then, Else, Early);
}

/// Emits the two branches into steps of their own, and joins them.
static void joinSteps(PlanBuilder &B, Step *First, PlanBuilder::Part Then,
                      Step *Second, PlanBuilder::Part Else) {
  Step *Join = B.newStep("AfterIf");
  B.enter(First);
  Then();
  B.jump(Join);
  B.enter(Second);
  Else();
  B.enter(Join);
}

void Splitter::branch(const Expr *E, PlanBuilder::Part Then,
                      PlanBuilder::Part Else) {
  if (!branches(E))
    return B.emitIf(early(E), Then, Else);
  Step *First = B.newStep("Then");
  Step *Second = B.newStep("Else");
  jumpOn(E, First, Second, true);
  joinSteps(B, First, Then, Second, Else);
}

void Splitter::test(const Expr *E, PlanBuilder::Part Then,
                    PlanBuilder::Part Else, bool Constexpr) {
  if (!isSplit(E))
    return B.emitIf(Value::of(E), Then, Else, Constexpr);
  size_t Depth = B.depth();
  Step *First = B.newStep("Then");
  Step *Second = B.newStep("Else");
  jumpOn(E, First, Second, false);
  for (Step *Arm : {First, Second}) {
    B.Here = &Arm->Ops;
    B.unwind(Depth);
  }
  B.Here = nullptr;
  B.Cleanups.truncate(Depth);
  joinSteps(B, First, Then, Second, Else);
}

} // namespace clang::unrecurse
