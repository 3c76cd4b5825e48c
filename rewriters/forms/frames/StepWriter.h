// The base of the writers of frames: the enumeration of steps, and the switch
// over them.
#ifndef UNRECURSE_REWRITERS_FORMS_FRAMES_STEPWRITER_H
#define UNRECURSE_REWRITERS_FORMS_FRAMES_STEPWRITER_H

#include "rewriters/emit/BlockWriter.h"

namespace clang::unrecurse {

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
  std::string special(const Op &Single) override;
  std::string returnResult();

  /// Whether a step has jumped to another, so that the switch needs a loop.
  bool Loops = false;

private:
  const Step *Current = nullptr;
  /// An extra step that only leaves the switch, if breakOut() has needed one.
  std::optional<Step> Leaving;
};

} // namespace clang::unrecurse

#endif
