// Frames of plain values: variables stay ordinary, and a call saves those that
// are needed after it.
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
// With more calls than one, a switch over the steps takes the place of the two
// loops. Right if no such variable has a destructor or is pointed at.
#include "matchers/structures/FinishedCell.h"
#include "rewriters/Assignments.h"
#include "rewriters/forms/FrameStore.h"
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
  SavedFramesWriter(Draft &D, const Effects &Deeper)
      : StepWriter(D), TwoLoops(goesDownThenUp(P)) {
    for (const Variable &V : P.Vars)
      if (V.Saved)
        Saved.push_back(&V);
    for (const Step &Each : P.Steps)
      forEachOp(Each.Ops, [&](const Op &Single) {
        if (Single.Is == Kind::Call)
          Resumes.insert(Single.Next);
      });
    Store = chooseStore(Deeper);
  }

  void run() {
    std::string Body = TwoLoops ? writeTwoLoops() : writeSwitchLoop();
    std::string Variables = Store->declare(fields());
    Variables += declareLocals(D);
    Variables += declareResult();
    D.dropConstFromParameters();
    D.replaceBody(D.preamble() + (TwoLoops ? "" : declareSteps()) + Variables +
                  D.silenceUnused() + Store->begin() + Body);
    if (!Store->needsMemory() && !isForced())
      D.J.Result.Shape = Form::Recycle;
    D.J.Result.Memory = Store->needsMemory() ? "a frame for each pending call"
                                             : "no extra memory";
  }

private:
  bool isForced() const { return D.J.Shop.Wanted.Forced == Form::Frames; }
  bool savesStep() const { return !TwoLoops && Resumes.size() != 1; }
  std::string stepVariable() override { return D.Name.shared("step"); }
  std::string resume() { return D.Name.shared("resume"); }

  std::unique_ptr<FrameStore> chooseStore(const Effects &Deeper) {
    if (!savesStep() && Saved.empty())
      return makeCounter(D);
    const CXXNewExpr *Cell =
        TwoLoops && !isForced() ? findFinishedCell(P, Deeper) : nullptr;
    return Cell ? makeCellChain(D, frameType(), Cell)
                : makeStack(D, frameType());
  }

  SmallVector<FrameStore::Field, 8> fields() {
    SmallVector<FrameStore::Field, 8> Fields;
    if (savesStep())
      Fields.push_back({stepType() + " " + resume(), resume(), stepVariable()});
    for (const Variable *V : Saved) {
      std::string Place = D.Spell.place(*V);
      Fields.push_back({D.Declare.storage(*V, Place), Place, Place});
    }
    return Fields;
  }

  std::string push(const Op &Call) {
    SmallVector<FrameStore::Entry, 8> Entries;
    if (savesStep())
      Entries.push_back({resume(), stepName(*Call.Next), true});
    for (const Variable *V : Saved) {
      std::string Place = D.Spell.place(*V);
      bool Live = Call.Live.contains(V);
      Entries.push_back({Place, Live ? Place : D.Declare.zero(*V), Live});
    }
    return Store->push(Entries);
  }

  std::string writeSwitchLoop() {
    std::string Turn = writeCases();
    Turn += Style.clause("if (" + Store->isEmpty() + ")",
                         Store->end() + returnResult());
    Turn += Store->restore(fields());
    if (!savesStep())
      Turn += stepVariable() + " = " + stepName(**Resumes.begin()) + ";\n";
    if (!Store->pop().empty())
      Turn += Store->pop() + ";\n";
    return Style.block("for (" + stepType() + " " + stepVariable() + " = " +
                           stepName(P.Steps.front()) + ";;)",
                       Turn);
  }

  std::string writeWayDown(const Block &Ops) {
    std::optional<Guarded> Guard = findGuard(Ops, D);
    if (!Guard || countReturns(Guard->Base) != 1 ||
        hasOp(Guard->Turn, Kind::Return))
      return Style.block("for (;;)", writeStep(Ops, true).Lines);
    std::string Head = Guard->head(D);
    std::string Loop = Style.block(Head, write(Guard->Turn, true).Lines);
    Ascending = true;
    Written Base = write(Guard->Base, true);
    return Loop + (Base.Declares ? Style.block("", Base.Lines) : Base.Lines);
  }

  std::string writeTwoLoops() {
    std::string Down = writeWayDown(P.Steps.front().Ops);
    Ascending = true;
    std::string Turn = writeStep(P.Steps.back().Ops, true).Lines;
    std::string Head =
        Store->pop().empty()
            ? "while (" + Store->hasFrames() + ")"
            : "for (; " + Store->hasFrames() + "; " + Store->pop() + ")";
    return Down + Style.block(Head, Store->restore(fields()) + Turn) +
           Store->end() + (returnsVoid() ? "" : returnResult());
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

  bool TwoLoops;
  bool Ascending = false;
  SmallVector<const Variable *, 8> Saved;
  llvm::SmallPtrSet<const Step *, 4> Resumes;
  std::unique_ptr<FrameStore> Store;
};

} // namespace

void writeSavedFrames(Job &J, const Plan &P, const Effects &Deeper) {
  Draft D(J, P, Home::Locals);
  D.renameAliasedParameters();
  SavedFramesWriter(D, Deeper).run();
}

} // namespace clang::unrecurse
