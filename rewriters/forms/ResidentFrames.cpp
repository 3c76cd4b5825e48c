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
#include "rewriters/Assignments.h"
#include "rewriters/forms/Frames.h"
#include "rewriters/forms/StepWriter.h"
#include "rewriters/text/Addresses.h"

namespace clang::unrecurse {

namespace {

class ResidentFramesWriter final : public StepWriter {
public:
  explicit ResidentFramesWriter(Draft &D)
      : StepWriter(D), Frames(D.Name.fresh("frames")),
        Frame(D.Name.shared("frame")) {}

  void run() {
    std::string Turn = top() + writeCases() + pop();
    Turn +=
        D.isC()
            ? Style.block("if (unrecurse_empty(&" + Frames + "))",
                          "unrecurse_end(&" + Frames + ");\n" + returnResult())
            : Style.clause("if (" + Frames + ".empty())", returnResult());
    std::string Start = declareResidentFrame(true);
    Start += D.stackOf(frameType()) + " " + Frames + ";\n";
    Start += declareResult();
    D.replaceBody(D.preamble() + declareSteps() + Start + D.silenceUnused() +
                  pushFirst() + Style.block("for (;;)", Turn));
    D.J.Result.Memory = "a frame for each pending call";
  }

private:
  std::string stepVariable() override {
    return D.inFrame(D.Name.shared("step"));
  }

  std::string reference(const std::string &Name) {
    return D.Types.join(frameType(), (D.isC() ? "*" : "&") + Name);
  }

  std::string top() {
    return reference(Frame) + " = " +
           (D.isC() ? "(" + reference("") + ")unrecurse_top(&" + Frames +
                          ", sizeof *" + Frame + ")"
                    : Frames + ".top()") +
           ";\n";
  }

  std::string pop() const {
    return D.isC() ? "unrecurse_pop(&" + Frames + ", sizeof *" + Frame + ");\n"
                   : Frames + ".pop();\n";
  }

  /// Pushes a frame, by the name \p Hint if it must be named, and fills it.
  std::string push(StringRef Hint, ArrayRef<Assignment> Values) {
    std::string Lines;
    SmallVector<const Assignment *, 4> Stored;
    for (const Assignment &Each : Values) {
      if (D.Name.of(*Each.To).empty())
        Lines += "(void)(" + Each.From + ");\n";
      else
        Stored.push_back(&Each);
    }
    if (!D.isC() && Stored.size() < 2)
      return Lines + Frames + ".push()" +
             (Stored.empty()
                  ? ""
                  : "." + D.Name.of(*Stored[0]->To) + " = " + Stored[0]->From) +
             ";\n";
    Declared = true;
    std::string Name = D.Name.shared(Hint);
    std::string Member = Name + (D.isC() ? "->" : ".");
    Lines += reference(Name) + " = ";
    Lines += D.isC() ? "(" + reference("") + ")unrecurse_push(&" + Frames +
                           ", sizeof *" + Name + ");\n" + Member +
                           D.Name.shared("step") + " = " +
                           stepName(P.Steps.front()) + ";\n"
                     : Frames + ".push();\n";
    for (const Assignment *Each : Stored)
      Lines += Member + D.Name.of(*Each->To) + " = " + Each->From + ";\n";
    return Lines;
  }

  std::string firstValueOf(const Variable &Parameter) {
    std::string Name = nameOf(Parameter.Decl).empty()
                           ? D.Name.of(Parameter)
                           : D.Name.inHead(Parameter.Decl);
    return Parameter.Holds == Variable::Holding::Pointer
               ? takeAddress(D, Name, Parameter)
               : Name;
  }

  std::string pushFirst() {
    SmallVector<Assignment, 4> Values;
    for (const Variable &V : P.Vars) {
      if (V.From == Variable::Origin::Object)
        Values.push_back({&V, "this"});
      else if (V.From == Variable::Origin::Parameter && !V.Native &&
               !D.Name.of(V).empty())
        Values.push_back({&V, firstValueOf(V)});
    }
    return (D.isC() ? "unrecurse_begin(&" + Frames + ");\n" : "") +
           push("first", Values);
  }

  std::string call(const Op &Call) override {
    std::string Lines = D.checkDepth(Frames + (D.isC() ? ".depth" : ".size()"));
    Lines += setStep(*Call.Next);
    return Lines + push("callee", assignmentsOf(D, Call, false)) + nextTurn();
  }

  std::string tailCall(const Op &Call) override {
    std::string Lines = assignParameters(D, Call, Declared);
    return Lines + setStep(P.Steps.front()) + nextTurn();
  }

  std::string leave(const Op &Return) override {
    std::string Lines = storeResult(Return);
    return Lines + breakOut();
  }

  std::string Frames, Frame;
};

} // namespace

void writeResidentFrames(Job &J, const Plan &P) {
  Draft D(J, P, Home::Frame);
  D.renameAliasedParameters();
  ResidentFramesWriter(D).run();
}

} // namespace clang::unrecurse
