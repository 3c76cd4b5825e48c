#include "matchers/steps/Builder.h"

namespace clang::unrecurse {

Builder::Builder(Plan &P, Verdict &Outcome) : P(P), F(P.F), Outcome(Outcome) {
  enter(newStep("Enter", true));
}

Op &Builder::emit(Op::Kind Is, Value Operand) {
  Op &Added =
      (Here ? *Here : Unreachable).emplace_back(Op{Is, Statement, Operand});
  if (llvm::is_contained({Op::Kind::Call, Op::Kind::TailCall, Op::Kind::Jump,
                          Op::Kind::Return, Op::Kind::Switch},
                         Is))
    Here = nullptr;
  return Added;
}

Step *Builder::newStep(const Twine &Hint, bool WellNamed) {
  auto Position = P.Steps.insert(P.Steps.end(), {Hint.str(), WellNamed});
  Positions[&*Position] = Position;
  return &*Position;
}

void Builder::jump(Step *To) {
  if (!Here)
    return;
  Op &Jump = emit(Op::Kind::Jump);
  Jump.Next = To;
}

void Builder::enter(Step *Next) {
  jump(Next);
  P.Steps.splice(P.Steps.end(), P.Steps, Positions.lookup(Next));
  Next->Guards = Guards;
  Here = &Next->Ops;
}

void Builder::choose(Value Condition, Part Then, Part Else, bool Constexpr) {
  Op &If = emit(Op::Kind::If, Condition);
  If.Constexpr = Constexpr;
  If.Arms.resize(2);
  const Stmt *Whole = Statement;
  Step *Join = nullptr;
  auto Fill = [&](Block &Arm, Part Build, Value Holds) {
    Here = &Arm;
    Statement = Whole;
    if (Constexpr)
      Guards.push_back(Holds);
    Build();
    if (Constexpr)
      Guards.pop_back();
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

Variable &Builder::newVariable(Variable::Origin From, const Twine &Hint) {
  Variable &Added = P.Vars.emplace_back();
  Added.From = From;
  Added.Hint = Hint.str();
  return Added;
}

Op &Builder::initialize(Variable &V, Value First) {
  Op &Added = emit(Op::Kind::Initialize, First);
  Added.Target = &V;
  endWithScope(V);
  return Added;
}

void Builder::endWithScope(Variable &V) {
  if (V.NeedsEnd && !V.Native)
    Cleanups.push_back({&V});
}

Step *Builder::handlerAt(size_t Depth) const {
  for (const Cleanup &Each :
       llvm::reverse(ArrayRef(Cleanups).take_front(Depth)))
    if (Each.Handler)
      return Each.Handler;
  return nullptr;
}

void Builder::unwind(size_t Depth) {
  for (size_t I = Cleanups.size(); I-- > Depth;) {
    if (Cleanups[I].Slot)
      emit(Op::Kind::Release).Target = Cleanups[I].Slot;
    else
      emit(Op::Kind::Guard).Next = handlerAt(I);
  }
}

void Builder::close(size_t Depth) {
  unwind(Depth);
  Cleanups.truncate(Depth);
}

} // namespace clang::unrecurse
