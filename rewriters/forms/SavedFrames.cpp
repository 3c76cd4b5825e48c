// Frames of plain values: variables stay ordinary, and a call saves those that
// are needed after it.
//
//   void print(const Cell *c) {       void print(const Cell *c) {
//     if (!c)                           struct Frame { const Cell *c; };
//       return;                         std::vector<Frame> frames;
//     print(c->tail);                   while (c) {
//     show(c->head);                      frames.push_back({c});
//   }                                     c = c->tail;
//                                       }
//                                       for (; !frames.empty();
//                                       frames.pop_back()) {
//                                         c = frames.back().c;
//                                         show(c->head);
//                                       }
//                                     }
//
// With more calls than one, a switch over the steps takes the place of the two
// loops. Right if no such variable has a destructor or is pointed at.
#include "rewriters/Assignments.h"
#include "rewriters/forms/Frames.h"
#include "rewriters/forms/Loop.h"
#include "rewriters/forms/StepWriter.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

/// Whether a `break` in place of each return would leave the whole of \p Ops.
static bool canBreakOut(const Block &Ops, const Function &F) {
  bool Can = true;
  forEachOp(Ops, [&](const Op &Each) {
    Can &= Each.Is != Kind::Switch;
    for (const auto &Exit : Each.Exits)
      for (const Stmt *S = Exit.first;
           !llvm::is_contained(Each.Statements, S);) {
        S = F.parent(S);
        Can &= !isLoop(S) && !isa<SwitchStmt>(S);
      }
  });
  return Can;
}

static bool goesDownThenUp(const Plan &P) {
  const Block &Down = P.Steps.front().Ops;
  const Block &Up = P.Steps.back().Ops;
  return P.Steps.size() == 2 && !hasOp(Down, Kind::Jump) &&
         canBreakOut(Down, P.F) && !hasOp(Up, Kind::Jump) &&
         !hasOp(Up, Kind::Call) && !hasOp(Up, Kind::TailCall);
}

static unsigned countReturns(llvm::iterator_range<Block::const_iterator> Ops) {
  unsigned Count = 0;
  for (const Op &Each : Ops)
    Count += Each.Is == Kind::Return
                 ? 1
                 : 2 * (!Each.Arms.empty() || !Each.Exits.empty());
  return Count;
}

namespace {

class SavedFramesWriter final : public StepWriter {
public:
  explicit SavedFramesWriter(Draft &D)
      : StepWriter(D), TwoLoops(goesDownThenUp(P)),
        UsesVector(!D.isC() && (D.J.Shop.Wanted.SupportHeader.empty() ||
                                D.F.isConstexpr())) {
    for (const Variable &V : P.Vars)
      if (V.Saved)
        Saved.push_back(&V);
    Frames = D.Name.fresh(isCounter() ? "depth" : "frames");
  }

  void run() {
    std::string Body = TwoLoops ? writeTwoLoops() : writeSwitchLoop();
    std::string Variables = declareStack() + declareLocals(D) + declareResult();
    D.dropConstFromParameters();
    D.replaceBody(D.preamble() + (TwoLoops ? "" : declareSteps()) + Variables +
                  D.silenceUnused() + Body);
    D.J.Result.Memory =
        isCounter() ? "no extra memory" : "a frame for each pending call";
  }

private:
  bool isCounter() const { return TwoLoops && Saved.empty(); }
  std::string stepVariable() override { return D.Name.shared("step"); }
  std::string frame() { return D.Name.shared("frame"); }
  std::string resume() { return D.Name.shared("resume"); }

  std::string declareStack() {
    if (isCounter())
      return "unsigned long long " + Frames + " = 0;\n";
    std::vector<std::string> Fields;
    if (!TwoLoops)
      Fields.push_back(stepType() + " " + resume());
    for (const Variable *V : Saved)
      Fields.push_back(D.Declare.storage(*V, D.Spell.place(*V)));
    if (D.isC()) {
      D.require(Support::CStack);
      return Style.list(frameType(), Fields, ";", " *" + frame() + ";") +
             "unrecurse_stack " + Frames + ";\n";
    }
    UsesVector ? D.include("vector") : D.require(Support::Stack);
    return Style.list("struct " + frameType(), Fields, ";", ";") +
           (UsesVector ? "std::vector<" : "unrecurse::Stack<") + frameType() +
           "> " + Frames + ";\n";
  }

  std::string begin() const {
    return D.isC() && !isCounter() ? "unrecurse_begin(&" + Frames + ");\n" : "";
  }
  std::string end() const {
    return D.isC() && !isCounter() ? "unrecurse_end(&" + Frames + ");\n" : "";
  }
  std::string isEmpty() const {
    return D.isC() ? "unrecurse_empty(&" + Frames + ")" : Frames + ".empty()";
  }
  std::string pop() const {
    return Frames + (UsesVector ? ".pop_back()" : ".pop()");
  }

  std::string push(const Op &Call) {
    if (isCounter())
      return "++" + Frames + ";\n";
    SmallVector<std::string, 8> Values;
    if (!TwoLoops)
      Values.push_back((D.isC() ? "." + resume() + " = " : "") +
                       stepName(*Call.Next));
    for (const Variable *V : Saved) {
      std::string Place = D.Spell.place(*V);
      if (Call.Live.contains(V))
        Values.push_back(D.isC() ? "." + Place + " = " + Place : Place);
      else if (!D.isC())
        Values.push_back(D.Declare.zero(*V));
    }
    std::string List =
        "{" + (Values.empty() ? "0" : llvm::join(Values, ", ")) + "}";
    if (!D.isC())
      return Frames + (UsesVector ? ".push_back(" : ".push(") + List + ");\n";
    return frame() + " = unrecurse_push(&" + Frames + ", sizeof *" + frame() +
           ");\n*" + frame() + " = (" + frameType() + ")" + List + ";\n";
  }

  /// Takes the saved values back from the top frame. In C that also pops it.
  std::string restore() {
    std::string Lines;
    std::string Top = Frames + (UsesVector ? ".back()." : ".top().");
    if (D.isC()) {
      Lines = frame() + " = unrecurse_pop(&" + Frames + ", sizeof *" + frame() +
              ");\n";
      Top = frame() + "->";
    } else if (Saved.size() > 2) {
      Lines = Style.StarWithType ? "const " + frameType() + "& "
                                 : "const " + frameType() + " &";
      Lines += frame() + " = " + Top.substr(0, Top.size() - 1) + ";\n";
      Top = frame() + ".";
    }
    if (!TwoLoops)
      Lines += stepVariable() + " = " + Top + resume() + ";\n";
    for (const Variable *V : Saved)
      Lines += D.Spell.place(*V) + " = " + Top + D.Spell.place(*V) + ";\n";
    return Lines;
  }

  std::string writeSwitchLoop() {
    std::string Turn = writeCases();
    Turn += Style.clause("if (" + isEmpty() + ")", end() + returnResult());
    Turn += restore() + (D.isC() ? "" : pop() + ";\n");
    return begin() + Style.block("for (" + stepType() + " " + stepVariable() +
                                     " = " + stepName(P.Steps.front()) + ";;)",
                                 Turn);
  }

  std::string writeWayDown(const Block &Ops) {
    std::optional<Guarded> Guard = findGuard(Ops, D);
    if (!Guard || countReturns(Guard->Base) != 1 || hasReturn(Guard->Turn))
      return Style.block("for (;;)", writeStep(Ops, true).Lines);
    std::string Head = D.Text.markFor(Guard->If->Anchor) + "while (" +
                       D.Spell.value(Guard->Condition, Binding::Any) + ")";
    std::string Loop = Style.block(Head, write(Guard->Turn, true).Lines);
    Ascending = true;
    Written Base = write(Guard->Base, true);
    return Loop + (Base.Declares ? Style.block("", Base.Lines) : Base.Lines);
  }

  static bool hasReturn(Ops Range) {
    auto Returns = [](const Block &Nested) {
      return hasOp(Nested, Kind::Return);
    };
    return llvm::any_of(Range, [&](const Op &Each) {
      return Each.Is == Kind::Return ||
             llvm::any_of(llvm::make_second_range(Each.Exits), Returns) ||
             llvm::any_of(Each.Arms,
                          [&](const Op::Arm &Arm) { return Returns(Arm.Ops); });
    });
  }

  std::string writeTwoLoops() {
    std::string Down = writeWayDown(P.Steps.front().Ops);
    Ascending = true;
    std::string Turn = writeStep(P.Steps.back().Ops, true).Lines;
    std::string Head = isCounter()
                           ? "for (; " + Frames + " > 0; --" + Frames + ")"
                       : D.isC() ? "while (!" + isEmpty() + ")"
                                 : "for (; !" + isEmpty() + "; " + pop() + ")";
    return begin() + Down +
           Style.block(Head, (isCounter() ? "" : restore()) + Turn) + end() +
           (returnsVoid() ? "" : returnResult());
  }

  std::string call(const Op &Call) override {
    std::string Lines = Call.Is == Kind::Call ? push(Call) : "";
    Lines += assignParameters(D, Call, Declared);
    if (!TwoLoops)
      Lines += setStep(P.Steps.front());
    return Lines + nextTurn();
  }

  std::string leave(const Op &Return) override {
    std::string Lines = storeResult(Return);
    return Lines + (Ascending ? nextTurn() : breakOut());
  }

  std::string special(const Op &Single) override {
    return Single.Is == Kind::Jump ? jump(Single) : receive(Single);
  }

  bool TwoLoops;
  bool UsesVector;
  bool Ascending = false;
  SmallVector<const Variable *, 8> Saved;
  std::string Frames;
};

} // namespace

void writeSavedFrames(Job &J, const Plan &P) {
  Draft D(J, P, Home::Locals);
  SavedFramesWriter(D).run();
}

} // namespace clang::unrecurse
