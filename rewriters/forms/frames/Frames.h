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

/// The container in which writeSpilledFrames() keeps its frames.
class FrameStore {
public:
  /// \p Type is the name of the frame's struct.
  FrameStore(FunctionEmitter &FE, StringRef Hint, std::string Type)
      : FE(FE), Type(std::move(Type)), Name(FE.Name.fresh(Hint)) {}
  virtual ~FrameStore() = default;

  /// A member of the frame, and the variable that it is for.
  struct Field {
    std::string Declaration, Name, Variable;
  };
  /// The value for a field; one that is not Needed is only a filler.
  struct Entry {
    std::string Name, Value;
    bool Needed;
  };

  virtual std::string declare(ArrayRef<Field> Fields) = 0;
  virtual std::string push(ArrayRef<Entry> Entries) = 0;
  /// Takes the variables back from the top frame.
  virtual std::string restore(ArrayRef<Field> Fields) = 0;
  /// An expression that drops the top frame; empty if restore() has done so.
  virtual std::string pop() const { return ""; }
  virtual std::string isEmpty() const = 0;
  virtual std::string hasFrames() const { return "!" + isEmpty(); }
  /// Statements before the first push, and after the last pop.
  virtual std::string begin() const { return ""; }
  virtual std::string end() const { return ""; }
  virtual bool needsMemory() const { return true; }

protected:
  FunctionEmitter &FE;
  std::string Type, Name;
};

/// A counter if \p Type is empty, because the frames have no fields. Otherwise
/// the memory of the nodes that \p Cell makes, if that is not null, or a stack.
std::unique_ptr<FrameStore>
makeFrameStore(FunctionEmitter &FE, std::string Type, const CXXNewExpr *Cell);

/// For a function whose variables can all be copied into a frame and back.
void writeSpilledFrames(FunctionEmitter &FE, const Effects &CalleeEffects);

/// For a function with variables that must not move.
void writeResidentFrames(FunctionEmitter &FE);

/// For one function of a group, in C++ and in C. With \p Catches, some function
/// of the group has a recursive call in a try block.
void writeGroupMember(FunctionEmitter &FE, const OutlinedHelpers &All,
                      bool Catches);
void writeCGroupMember(FunctionEmitter &FE, const OutlinedHelpers &All);

} // namespace clang::unrecurse

#endif
