// Frames that never move, in which the variables of each call live.
//
//   void nest(int n) {        case Step::Enter:
//     Scope scope(n);           ::new (frame.scope) Scope(frame.n);
//     if (n > 0)                if (frame.n > 0) {
//       nest(n - 1);              frame.step = Step::AfterCall;
//   }                             frames.push().n = frame.n - 1;
//                                 continue;
//                               }
//                               break;
//
// Values begin and end in their slots where the source says, and an exception
// drops the frames newest first. Right for any function without a call in a
// try.
#include "rewriters/emit/Addresses.h"
#include "rewriters/emit/Assignments.h"
#include "rewriters/forms/frames/Frames.h"
#include "rewriters/forms/frames/StepWriter.h"

namespace clang::unrecurse {

namespace {

class ResidentFramesWriter final : public StepWriter {
public:
  explicit ResidentFramesWriter(FunctionEmitter &FE)
      : StepWriter(FE), Frames(FE.Name.fresh("frames")),
        Frame(FE.Name.shared("frame")) {}

  void run() {
    std::string Turn = top() + writeCases() + pop();
    Turn +=
        FE.isC()
            ? Style.block("if (unrecurse_empty(&" + Frames + "))",
                          "unrecurse_end(&" + Frames + ");\n" + returnResult())
            : Style.clause("if (" + Frames + ".empty())", returnResult());
    std::string Start = declareResidentFrame(true);
    Start += FE.stackOf(frameType()) + " " + Frames + ";\n";
    Start += declareResult();
    FE.replaceBody(FE.preamble() + declareSteps() + Start + FE.silenceUnused() +
                   pushFirst() + Style.block("for (;;)", Turn));
  }

private:
  std::string stepVariable() override {
    return FE.inFrame(FE.Name.shared("step"));
  }

  std::string reference(const std::string &Name) {
    return FE.Types.join(frameType(), (FE.isC() ? "*" : "&") + Name);
  }

  std::string top() {
    return reference(Frame) + " = " +
           (FE.isC() ? "(" + reference("") + ")unrecurse_top(&" + Frames +
                           ", sizeof *" + Frame + ")"
                     : Frames + ".top()") +
           ";\n";
  }

  std::string pop() const {
    return FE.isC() ? "unrecurse_pop(&" + Frames + ", sizeof *" + Frame + ");\n"
                    : Frames + ".pop();\n";
  }

  /// Pushes a frame, by the name \p Hint if it must be named, and fills it.
  std::string push(StringRef Hint, ArrayRef<Assignment> Values) {
    std::string Lines;
    SmallVector<const Assignment *, 4> Stored;
    for (const Assignment &Each : Values) {
      if (FE.Name.of(*Each.To).empty())
        Lines += "(void)(" + Each.From + ");\n";
      else
        Stored.push_back(&Each);
    }
    if (!FE.isC() && Stored.size() < 2)
      return Lines + Frames + ".push()" +
             (Stored.empty() ? ""
                             : "." + FE.Name.of(*Stored[0]->To) + " = " +
                                   Stored[0]->From) +
             ";\n";
    Declared = true;
    std::string Name = FE.Name.shared(Hint);
    std::string Member = Name + (FE.isC() ? "->" : ".");
    Lines += reference(Name) + " = ";
    Lines += FE.isC() ? "(" + reference("") + ")unrecurse_push(&" + Frames +
                            ", sizeof *" + Name + ");\n" + Member +
                            FE.Name.shared("step") + " = " +
                            stepName(P.Steps.front()) + ";\n"
                      : Frames + ".push();\n";
    for (const Assignment *Each : Stored)
      Lines += Member + FE.Name.of(*Each->To) + " = " + Each->From + ";\n";
    return Lines;
  }

  std::string firstValueOf(const Variable &Parameter) {
    std::string Name = nameOf(Parameter.Decl).empty()
                           ? FE.Name.of(Parameter)
                           : FE.Name.inHead(Parameter.Decl);
    return Parameter.Storage == Variable::StorageKind::Pointer
               ? takeAddress(FE, Name, Parameter)
               : Name;
  }

  std::string pushFirst() {
    SmallVector<Assignment, 4> Values;
    for (const Variable &V : P.Vars) {
      if (V.From == Variable::Origin::Object)
        Values.push_back({&V, "this"});
      else if (V.From == Variable::Origin::Parameter && !V.BlockLocal &&
               !FE.Name.of(V).empty())
        Values.push_back({&V, firstValueOf(V)});
    }
    return (FE.isC() ? "unrecurse_begin(&" + Frames + ");\n" : "") +
           push("first", Values);
  }

  std::string call(const Op &Call) override {
    std::string Lines =
        FE.checkDepth(Frames + (FE.isC() ? ".depth" : ".size()"));
    Lines += setStep(*Call.Next);
    return Lines + push("callee", assignmentsOf(FE, Call, false)) + nextTurn();
  }

  std::string tailCall(const Op &Call) override {
    std::string Lines = assignParameters(FE, Call, Declared);
    return Lines + setStep(P.Steps.front()) + nextTurn();
  }

  std::string leave(const Op &Return) override {
    std::string Lines = storeResult(Return);
    return Lines + breakOut();
  }

  std::string Frames, Frame;
};

} // namespace

void writeResidentFrames(FunctionEmitter &FE) {
  ResidentFramesWriter(FE).run();
}

} // namespace clang::unrecurse
