#include "rewriters/emit/LoopWriter.h"

namespace clang::unrecurse {

std::unique_ptr<DeferredWork> deferredWorkOf(FunctionEmitter &FE) {
  const PostCallOp *First = FE.P.Tails.firstWork();
  if (!First)
    return nullptr;
  return First->isHole() ? makeHole(FE, FE.Name.shared("hole"))
                         : makeAccumulator(FE);
}

LoopWriter::LoopWriter(FunctionEmitter &FE, std::unique_ptr<DeferredWork> Work)
    : BlockWriter(FE), Work(std::move(Work)),
      Depth(FE.F.unit().LimitsDepth ? FE.Name.fresh("depth") : "") {}

std::string LoopWriter::body() {
  std::string Loop = withState(writeLoop(P.Steps.front().Ops));
  return (Depth.empty() ? "" : depthCounter(Depth) + " = 0;\n") + Loop;
}

std::string LoopWriter::writeLoop(const Block &Ops) {
  bool FallsOff = !returnsVoid() && Ops.back().Is == Op::Kind::Return &&
                  !Ops.back().Operand;
  std::optional<WhileLoop> While =
      FallsOff ? std::nullopt : findWhileLoop(Ops, FE);
  if (!While)
    return Style.block("for (;;)", writeStep(Ops, true).Lines);
  std::string Loop = writeWhile(*While);
  AfterLoop = true;
  return Loop + write(While->Base, true).Lines;
}

std::string LoopWriter::advance(const Op &Call) {
  std::string Lines = assignParameters(Call, Moving, std::exchange(Move, ""));
  Moving.clear();
  return Lines + FE.checkDepth("++" + Depth);
}

std::string LoopWriter::call(const Op &Call) {
  std::string Lines = advance(Call);
  return Lines + nextIteration();
}

std::string LoopWriter::leave(const Op &Return) {
  if (!Return.Operand && !returnsVoid())
    return AfterLoop ? "" : "break;\n";
  if (!Return.Operand)
    return AfterLoop && AtEnd ? "" : "return;\n";
  if (Work)
    return Work->finish(Return.Operand, [&] { return returned(Return); });
  return "return " + FE.Print.value(Return.Operand, Binding::Any) + ";\n";
}

bool LoopWriter::keepsReturn(const Op &Return) const {
  return !Work && (Return.Moves || !Return.Operand);
}

std::string LoopWriter::special(const Op &Defer) {
  assert(Work && Defer.Work && "a loop's only special operation is Defer");
  const PostCallOp &Step = *Defer.Work;
  const VarDecl *Node =
      Step.Is == PostCallOp::Kind::Attach ? variableOf(Step.Operand) : nullptr;
  std::string Lines = Work->step(Step);
  if (!Node || !movesNode(Step) || !mentions(Step.Rest, Node))
    return Lines;
  Moving.insert(P.variableFor(Node));
  Move = Lines;
  return "";
}

} // namespace clang::unrecurse
