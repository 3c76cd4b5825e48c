#include "matchers/lowering/PlanBuilder.h"

namespace clang::unrecurse {

PlanBuilder::PlanBuilder(Plan &P, Verdict &Outcome)
    : P(P), F(P.F), Outcome(Outcome) {
  enter(newStep("Enter", true));
}

Op &PlanBuilder::emit(Op::Kind Is, Value Operand) {
  Op &Added =
      (Here ? *Here : Unreachable).emplace_back(Op{Is, Statement, Operand});
  if (Added.isTerminator() || Is == Op::Kind::Switch)
    Here = nullptr;
  return Added;
}

Step *PlanBuilder::newStep(const Twine &Hint, bool WellNamed) {
  auto Position = P.Steps.insert(P.Steps.end(), {Hint.str(), WellNamed});
  Positions[&*Position] = Position;
  return &*Position;
}

void PlanBuilder::jump(Step *To) {
  if (Here)
    emit(Op::Kind::Jump).Next = To;
}

void PlanBuilder::enter(Step *Next) {
  assert(Positions.contains(Next) && "the step must come from newStep()");
  jump(Next);
  P.Steps.splice(P.Steps.end(), P.Steps, Positions.lookup(Next));
  Next->ConstexprConditions = ConstexprConditions;
  Here = &Next->Ops;
}

void PlanBuilder::emitIf(Value Condition, Part Then, Part Else,
                         bool Constexpr) {
  Op &If = emit(Op::Kind::If, Condition);
  If.Constexpr = Constexpr;
  If.Arms.resize(2);
  const Stmt *Whole = Statement;
  Step *Join = nullptr;
  auto Fill = [&](Block &Arm, Part Build, Value Holds) {
    Here = &Arm;
    Statement = Whole;
    if (Constexpr)
      ConstexprConditions.push_back(Holds);
    Build();
    if (Constexpr)
      ConstexprConditions.pop_back();
    if (Here && !Join)
      Join = newStep("AfterIf");
    jump(Join);
  };
  Fill(If.then(), Then, Condition);
  Fill(If.otherwise(), Else, Condition.negated());
  Statement = Whole;
  if (Join)
    enter(Join);
}

Variable &PlanBuilder::newVariable(Variable::Origin From, const Twine &Hint) {
  Variable &Added = P.Vars.emplace_back();
  Added.From = From;
  Added.Hint = Hint.str();
  return Added;
}

Op &PlanBuilder::initializeOuter(Variable &V, Value First, size_t Depth) {
  Op &Added = emit(Op::Kind::Initialize, First);
  Added.Target = &V;
  leaveScope(Depth);
  destroyWithScope(V);
  return Added;
}

void PlanBuilder::destroyWithScope(Variable &V) {
  if (V.NeedsDestructor && !V.BlockLocal)
    Cleanups.push_back({&V});
}

Step *PlanBuilder::handlerAt(size_t Depth) const {
  for (const Cleanup &Each :
       llvm::reverse(ArrayRef(Cleanups).take_front(Depth)))
    if (Each.Handler)
      return Each.Handler;
  return nullptr;
}

void PlanBuilder::unwind(size_t Depth) {
  for (size_t I = Cleanups.size(); I-- > Depth;) {
    if (Cleanups[I].Slot)
      emit(Op::Kind::Destroy).Target = Cleanups[I].Slot;
    else
      emit(Op::Kind::SetHandler).Next = handlerAt(I);
  }
}

void PlanBuilder::leaveScope(size_t Depth) {
  unwind(Depth);
  Cleanups.truncate(Depth);
}

} // namespace clang::unrecurse
