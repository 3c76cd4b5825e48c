// The writer for a function whose variables stay ordinary locals.
#ifndef UNRECURSE_REWRITERS_FORMS_FRAMES_SPILLEDFRAMES_H
#define UNRECURSE_REWRITERS_FORMS_FRAMES_SPILLEDFRAMES_H

#include "rewriters/emit/LoopWriter.h"
#include "rewriters/forms/frames/FrameStore.h"
#include "rewriters/forms/frames/Frames.h"

namespace clang::unrecurse {

class SpilledFramesWriter final : public StepWriter {
public:
  SpilledFramesWriter(FunctionEmitter &FE, const Effects &CalleeEffects);
  void run();

private:
  bool hasTag() const { return Resumes.size() > 1; }
  /// Nested loops tell two resume points apart by a `bool`.
  bool hasBooleanTag() const { return Resumes.size() == 2 && !P.Loops.empty(); }
  const std::string &tagName();
  SmallVector<FrameStore::Field, 8> fields();
  Form form() const;

  /// The variables that the outermost call returns its result from.
  std::string declareResults();
  std::string savedValue(const Variable &V, const Op &Call);
  std::string push(const Op &Call);
  /// The push of \p Call, and then the assignments to the parameters. Where
  /// the two are interleaved, all is in the first.
  std::pair<std::string, std::string> pass(const Op &Call);
  std::string restore(const Variable &V, bool Declares = false);
  std::string store(const Op &Store);
  std::string exit(const Op &Exit);
  std::string testStack(const Value &Test);

  std::string stepVariable() override { return FE.Name.shared("step"); }
  std::string writeSwitchLoop();
  std::string call(const Op &Call) override;
  std::string leave(const Op &Return) override;
  bool keepsReturn(const Op &Return) const override;
  std::string special(const Op &Single) override;

  // In NestedLoops.cpp.
  /// May take the last line of \p Declarations into the head of the loop.
  std::string writeLoops(std::string &Declarations, const std::string &Body);
  std::string writeLoop(const Op &Loop);
  const Op *findLatch(const Op &Loop) const;
  std::string dispatch(const Op &Switch);
  std::string initialize(const Op &Initialize) override;
  std::string loopPart(const Op &Single);

  SmallVector<const Step *, 4> Resumes;
  /// Null if no call needs a frame.
  std::unique_ptr<FrameStore> Store;
  /// Null unless the results go into a total.
  std::unique_ptr<DeferredWork> Total;
  /// Whether the code being written comes after the store is set up.
  bool HasStore = false;
  /// The operation that may move into the head of the current loop, and its
  /// text if it has.
  const Op *Latch = nullptr;
  std::string LatchText;
  /// The declaration of an iterator, which waits for that of its end.
  std::string Iterator;
};

} // namespace clang::unrecurse

#endif
