#include "rewriters/emit/LoopWriter.h"
#include "rewriters/emit/Assignments.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

static bool recurses(llvm::iterator_range<Block::const_iterator> Ops) {
  return hasOp(Ops, Kind::Call) || hasOp(Ops, Kind::TailCall);
}

std::optional<WhileLoop> findWhileLoop(const Block &Ops, FunctionEmitter &FE) {
  const Op &If = Ops.front();
  if (If.Is != Kind::If || If.Constexpr || completes(If.then()) ||
      !If.otherwise().empty() || FE.Print.hasAliases())
    return std::nullopt;
  auto Rest = llvm::make_range(std::next(Ops.begin()), Ops.end());
  if (!recurses(If.then()))
    return WhileLoop{&If, If.Operand.negated(), Rest, If.then()};
  if (!recurses(Rest))
    return WhileLoop{&If, If.Operand, If.then(), Rest};
  return std::nullopt;
}

LoopWriter::LoopWriter(FunctionEmitter &FE, std::unique_ptr<DeferredWork> Work)
    : BlockWriter(FE), Work(std::move(Work)),
      Depth(FE.F.unit().LimitsDepth ? FE.Name.fresh("depth") : "") {}

std::string LoopWriter::body() {
  std::string Loop = writeLoop(P.Steps.front().Ops);
  if (Work)
    Loop = Work->surround(Loop);
  return Depth.empty()
             ? Loop
             : FunctionEmitter::depthCounter(Depth) + " = 0;\n" + Loop;
}

std::string LoopWriter::writeLoop(const Block &Ops) {
  bool FallsOff =
      !returnsVoid() && Ops.back().Is == Kind::Return && !Ops.back().Operand;
  std::optional<WhileLoop> While =
      FallsOff ? std::nullopt : findWhileLoop(Ops, FE);
  if (!While)
    return Style.block("for (;;)", writeStep(Ops, true).Lines);
  std::string Head = While->head(FE);
  std::string Loop = Style.block(Head, write(While->Turn, true).Lines);
  AfterLoop = true;
  return Loop + write(While->Base, true).Lines;
}

std::string LoopWriter::advance(const Op &Call) {
  std::string Lines =
      assignParameters(FE, Call, Declared, Moving, std::exchange(Move, ""));
  Moving = nullptr;
  return Lines + FE.checkDepth("++" + Depth);
}

std::string LoopWriter::call(const Op &Call) {
  std::string Lines = advance(Call);
  return Lines + nextTurn();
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
  const PostCallOp &Step = *Defer.Work;
  const VarDecl *Node =
      Step.Is == PostCallOp::Kind::Attach ? variableOf(Step.Operand) : nullptr;
  std::string Lines = Work->step(Step);
  if (!Node || !movesNode(Step) || !mentions(Step.Rest, Node))
    return Lines;
  // The arguments still need the node that this gives away.
  Moving = P.variableFor(Node);
  Move = Lines;
  return "";
}

} // namespace clang::unrecurse
