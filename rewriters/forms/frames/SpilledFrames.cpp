// frames, for plain values: variables stay ordinary locals, and a call spills
// those that are live after it.
//
//  void print(const Cell *c) {   void print(const Cell *c) {
//    if (!c)                       struct Frame { const Cell *c; };
//      return;                     std::vector<Frame> frames;
//    print(c->tail);               while (c) {
//    show(c->head);                  frames.push_back({c});
//  }                                 c = c->tail;
//                                  }
//                                  for (; !frames.empty(); frames.pop_back()) {
//                                    c = frames.back().c;
//                                    show(c->head);
//                                  }
//                                }
//
// With several calls, or one in a loop, a switch over the steps replaces the
// two loops. Right if no such variable has a destructor or is pointed at.
#include "matchers/structures/FinishedCell.h"
#include "rewriters/forms/frames/Frames.h"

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

/// Whether one loop can make all the calls, and a second one all the returns.
static bool goesDownThenUp(const Plan &P) {
  const Block &Down = P.Steps.front().Ops;
  const Block &Up = P.Steps.back().Ops;
  return P.Steps.size() == 2 && !hasOp(Down, Kind::Jump) &&
         canBreakOut(Down, P.F) && !hasOp(Up, Kind::Jump) &&
         !hasOp(Up, Kind::Call) && !hasOp(Up, Kind::TailCall);
}

/// Whether \p Ops have one return, and no branch or exit that could hide
/// another.
static bool hasOneReturn(llvm::iterator_range<Block::const_iterator> Ops) {
  return std::ranges::count(Ops, Kind::Return, &Op::Is) == 1 &&
         llvm::all_of(Ops, [](const Op &Each) {
           return Each.Is == Kind::Return ||
                  (Each.Arms.empty() && Each.Exits.empty());
         });
}

namespace {

class SpilledFramesWriter final : public StepWriter {
public:
  SpilledFramesWriter(FunctionEmitter &FE, const Effects &CalleeEffects)
      : StepWriter(FE), TwoLoops(goesDownThenUp(P)) {
    for (const Variable &V : P.Vars)
      if (V.Spilled)
        Spilled.push_back(&V);
    for (const Step &Each : P.Steps)
      forEachOp(Each.Ops, [&](const Op &Single) {
        if (Single.Is == Kind::Call)
          Resumes.insert(Single.Next);
      });
    Store = chooseStore(CalleeEffects);
  }

  void run() {
    std::string Body = TwoLoops ? writeTwoLoops() : writeSwitchLoop();
    std::string Variables = Store->declare(fields());
    Variables += FE.declareLocals();
    Variables += declareResult();
    FE.dropConstFromParameters();
    FE.replaceBody(FE.preamble() + (TwoLoops ? "" : declareSteps()) +
                   Variables + FE.silenceUnused() + Store->begin() + Body);
    if (!Store->needsMemory() && !isForced())
      FE.RC.Result.Shape = Form::Recycle;
    if (!Store->needsMemory())
      FE.RC.Result.Memory = "no extra memory";
  }

private:
  bool isForced() const { return FE.RC.TU.Wanted.Forced == Form::Frames; }
  bool spillsStep() const { return !TwoLoops && Resumes.size() != 1; }
  std::string stepVariable() override { return FE.Name.shared("step"); }
  std::string resume() { return FE.Name.shared("resume"); }

  std::unique_ptr<FrameStore> chooseStore(const Effects &CalleeEffects) {
    if (!spillsStep() && Spilled.empty())
      return makeFrameStore(FE, "", nullptr);
    const CXXNewExpr *Cell = TwoLoops && !isForced()
                                 ? findNodeToHoldFrame(P, CalleeEffects)
                                 : nullptr;
    return makeFrameStore(FE, frameType(), Cell);
  }

  SmallVector<FrameStore::Field, 8> fields() {
    SmallVector<FrameStore::Field, 8> Fields;
    if (spillsStep())
      Fields.push_back({stepType() + " " + resume(), resume(), stepVariable()});
    for (const Variable *V : Spilled) {
      std::string Place = FE.Print.place(*V);
      Fields.push_back({FE.Declare.storage(*V, Place), Place, Place});
    }
    return Fields;
  }

  std::string push(const Op &Call) {
    SmallVector<FrameStore::Entry, 8> Entries;
    if (spillsStep())
      Entries.push_back({resume(), stepName(*Call.Next), true});
    for (const Variable *V : Spilled) {
      std::string Place = FE.Print.place(*V);
      bool Live = Call.Live.contains(V);
      Entries.push_back({Place, Live ? Place : FE.Declare.zero(*V), Live});
    }
    return Store->push(Entries);
  }

  std::string writeSwitchLoop() {
    std::string Iteration = writeCases();
    Iteration += Style.clause("if (" + Store->isEmpty() + ")",
                              Store->end() + returnResult());
    Iteration += Store->restore(fields());
    if (!spillsStep())
      Iteration += stepVariable() + " = " + stepName(**Resumes.begin()) + ";\n";
    if (!Store->pop().empty())
      Iteration += Store->pop() + ";\n";
    return Style.block("for (" + stepType() + " " + stepVariable() + " = " +
                           stepName(P.Steps.front()) + ";;)",
                       Iteration);
  }

  std::string writeWayDown(const Block &Ops) {
    std::optional<WhileLoop> While = findWhileLoop(Ops, FE);
    if (!While || !hasOneReturn(While->Base) ||
        hasOp(While->Iteration, Kind::Return))
      return Style.block("for (;;)", writeStep(Ops, true).Lines);
    std::string Loop = writeWhile(*While);
    Ascending = true;
    Written Base = write(While->Base, true);
    return Loop + (Base.Declares ? Style.block("", Base.Lines) : Base.Lines);
  }

  std::string writeTwoLoops() {
    std::string Down = writeWayDown(P.Steps.front().Ops);
    Ascending = true;
    std::string Iteration = writeStep(P.Steps.back().Ops, true).Lines;
    std::string Head =
        Store->pop().empty()
            ? "while (" + Store->hasFrames() + ")"
            : "for (; " + Store->hasFrames() + "; " + Store->pop() + ")";
    return Down + Style.block(Head, Store->restore(fields()) + Iteration) +
           Store->end() + (returnsVoid() ? "" : returnResult());
  }

  std::string call(const Op &Call) override {
    std::string Lines = Call.Is == Kind::Call ? push(Call) : "";
    Lines += assignParameters(Call);
    if (!TwoLoops)
      Lines += setStep(P.Steps.front());
    return Lines + nextIteration();
  }

  std::string leave(const Op &Return) override {
    std::string Lines = storeResult(Return);
    return Lines + (Ascending ? nextIteration() : breakOut());
  }

  bool TwoLoops;
  bool Ascending = false;
  SmallVector<const Variable *, 8> Spilled;
  llvm::SmallPtrSet<const Step *, 4> Resumes;
  std::unique_ptr<FrameStore> Store;
};

} // namespace

void writeSpilledFrames(FunctionEmitter &FE, const Effects &CalleeEffects) {
  SpilledFramesWriter(FE, CalleeEffects).run();
}

} // namespace clang::unrecurse
