#include "rewriters/forms/Loop.h"
#include "rewriters/Assignments.h"
#include "rewriters/forms/InlinedBuilder.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

static bool recurses(llvm::iterator_range<Block::const_iterator> Ops) {
  return hasOp(Ops, Kind::Call) || hasOp(Ops, Kind::TailCall);
}

std::optional<Guarded> findGuard(const Block &Ops, Draft &D) {
  const Op &If = Ops.front();
  if (If.Is != Kind::If || If.Constexpr || completes(If.then()) ||
      !If.otherwise().empty() || D.Spell.hasAliases())
    return std::nullopt;
  auto Rest = llvm::make_range(std::next(Ops.begin()), Ops.end());
  if (!recurses(If.then()))
    return Guarded{&If, If.Operand.negated(), Rest, If.then()};
  if (!recurses(Rest))
    return Guarded{&If, If.Operand, If.then(), Rest};
  return std::nullopt;
}

std::string declareLocals(Draft &D) {
  std::string Lines;
  for (const Variable &V : D.P.Vars) {
    bool IsOwnHome =
        V.From == Variable::Origin::Parameter &&
        (V.Holds == Variable::Holding::Value || D.Name.of(V).empty());
    if (!V.Native && !IsOwnHome && V.Holds != Variable::Holding::Closure)
      Lines += D.Declare.local(V);
  }
  return Lines;
}

LoopWriter::LoopWriter(Draft &D, std::unique_ptr<Deferred> Work)
    : BlockWriter(D), Work(std::move(Work)),
      Depth(D.F.unit().LimitsDepth ? D.Name.fresh("depth") : "") {}

std::string LoopWriter::body() {
  std::string Loop = writeLoop(P.Steps.front().Ops);
  if (Work)
    Loop = Work->surround(Loop);
  return Depth.empty() ? Loop : Draft::depthCounter(Depth) + " = 0;\n" + Loop;
}

std::string LoopWriter::writeLoop(const Block &Ops) {
  bool FallsOff =
      !returnsVoid() && Ops.back().Is == Kind::Return && !Ops.back().Operand;
  std::optional<Guarded> Guard = FallsOff ? std::nullopt : findGuard(Ops, D);
  if (!Guard)
    return Style.block("for (;;)", writeStep(Ops, true).Lines);
  std::string Head = Guard->head(D);
  std::string Loop = Style.block(Head, write(Guard->Turn, true).Lines);
  AfterLoop = true;
  return Loop + write(Guard->Base, true).Lines;
}

std::string LoopWriter::advance(const Op &Call) {
  std::string Lines =
      assignParameters(D, Call, Declared, Moving, std::exchange(Move, ""));
  Moving = nullptr;
  return Lines + D.checkDepth("++" + Depth);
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
  return "return " + D.Spell.value(Return.Operand, Binding::Any) + ";\n";
}

bool LoopWriter::keepsReturn(const Op &Return) const {
  return !Work && (Return.Moves || !Return.Operand);
}

std::string LoopWriter::special(const Op &Defer) {
  const Pending &Step = *Defer.Work;
  const VarDecl *Node =
      Step.Is == Pending::Kind::Attach ? variableOf(Step.Operand) : nullptr;
  std::string Lines = Work->step(Step);
  if (!Node || !movesNode(Step) || !mentions(Step.Rest, Node))
    return Lines;
  // The arguments still need the node that this gives away.
  Moving = P.variableFor(Node);
  Move = Lines;
  return "";
}

namespace {

/// A loop that stays in its own function, and so can take in that of another.
class HomeLoopWriter final : public LoopWriter {
public:
  explicit HomeLoopWriter(Draft &D) : LoopWriter(D, deferredWorkOf(D)) {}

private:
  std::string special(const Op &Defer) override {
    std::optional<std::string> Inlined = inlineBuilder(D, *Defer.Work);
    Declared |= Inlined.has_value();
    return Inlined ? *Inlined : LoopWriter::special(Defer);
  }
};

} // namespace

void writeLoop(Job &J, const Plan &P) {
  Draft D(J, P, Home::Locals);
  D.renameAliasedParameters();
  std::string Body = HomeLoopWriter(D).body();
  std::string Locals = declareLocals(D);
  D.dropConstFromParameters();
  D.replaceBody(D.preamble() + Locals + D.silenceUnused() + Body);
  J.Result.Shape = P.Ends.form();
  J.Result.Memory = "no extra memory";
}

} // namespace clang::unrecurse
