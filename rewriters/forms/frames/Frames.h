// The parts of the form frames. Frames.cpp chooses among the writers.
#ifndef UNRECURSE_REWRITERS_FORMS_FRAMES_FRAMES_H
#define UNRECURSE_REWRITERS_FORMS_FRAMES_FRAMES_H

#include "rewriters/emit/BlockWriter.h"
#include "rewriters/emit/OutlinedHelpers.h"

namespace clang::unrecurse {

/// The base of the writers below: the enumeration of steps and the switch over
/// them.
class StepWriter : public BlockWriter {
public:
  using BlockWriter::BlockWriter;

protected:
  /// The variable that says which step is next.
  virtual std::string stepVariable() {
    return FE.inFrame(FE.Name.shared("step"));
  }

  std::string stepType();
  std::string stepName(const Step &S);
  std::string declareSteps();
  std::string declareSteps(ArrayRef<const Step *> All);
  std::string setStep(const Step &To);
  /// The switch. Control that reaches the end of a case has left the function.
  std::string writeCases();
  std::string jump(const Op &Jump);
  /// Leaves the switch as at the end of a case.
  std::string breakOut();

  std::string frameType();
  /// The members for the variables that live in a frame.
  std::vector<std::string> residentFields();
  /// The struct with those, \p More, and the step if \p HasStep.
  std::string declareResidentFrame(bool HasStep,
                                   ArrayRef<std::string> More = {});

  /// For a function that runs its own steps, with results in a local variable.
  std::string declareResult();
  std::string storeResult(const Op &Return);
  std::string receive(const Op &Receive);
  std::string special(const Op &Single) override;
  std::string returnResult();

  /// Whether a step has jumped to another, so that the switch needs a loop.
  bool Loops = false;

private:
  const Step *Current = nullptr;
  /// An extra step that only leaves the switch, if breakOut() has needed one.
  std::optional<Step> Leaving;
};

/// For a function whose variables can all be copied or moved into a frame and
/// back. Sets the form, which depends on what the frames turn out to hold.
/// Returns false, and writes nothing, if \p P should not have been simplified.
bool writeSpilledFrames(RewriteContext &RC, Plan &P,
                        const Effects &CalleeEffects);
/// For a function with variables that must not move.
void writeResidentFrames(FunctionEmitter &FE);

/// For one function of a group, in C++ and in C. With \p Catches, some function
/// of the group has a recursive call in a try block.
void writeGroupMember(FunctionEmitter &FE, const OutlinedHelpers &All,
                      bool Catches);
void writeCGroupMember(FunctionEmitter &FE, const OutlinedHelpers &All);

} // namespace clang::unrecurse

#endif
