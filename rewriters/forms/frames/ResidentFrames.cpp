// frames, with variables that live in their frame, which never moves.
//
//   void nest(int n) {        case Step::Enter:
//     Scope scope(n);           ::new (frame.scope) Scope(frame.n);
//     if (n > 0)                if (frame.n <= 0)
//       nest(n - 1);              break;
//   }                           frame.step = Step::AfterCall;
//                               frames.push().n = frame.n - 1;
//                               continue;
//
// Objects are constructed and destroyed in their slots where the source says,
// and an exception destroys the frames newest first. Right for a self-contained
// function without a recursive call in a try block.
#include "rewriters/forms/frames/Frames.h"

namespace clang::unrecurse {

namespace {

class ResidentFramesWriter final : public StepWriter {
public:
  explicit ResidentFramesWriter(FunctionEmitter &FE)
      : StepWriter(FE), Frames(FE.Name.fresh("frames")),
        Frame(FE.Name.shared("frame")) {}

  void run() {
    std::string Iteration = bind(Frame, "top") + writeCases();
    Iteration += FE.Lang.stackCall(Frames, "pop", Frame) + ";\n";
    Iteration += Style.clause("if (" + FE.Lang.stackCall(Frames, "empty") + ")",
                              lifetime("end") + returnResult());
    std::string Start = declareResidentFrame(true);
    Start += FE.stackOf(frameType()) + " " + Frames + ";\n";
    Start += declareResult();
    FE.replaceBody(FE.preamble() + declareSteps() + Start + FE.silenceUnused() +
                   pushFirst() + Style.block("for (;;)", Iteration));
  }

private:
  /// Begins or ends the stack, where no constructor and destructor do.
  std::string lifetime(StringRef Verb) const {
    return FE.Lang.hasClasses() ? "" : FE.Lang.stackCall(Frames, Verb) + ";\n";
  }

  /// Declares \p Name for the frame that the stack's operation \p Verb gives.
  std::string bind(const std::string &Name, StringRef Verb) {
    std::string Cast = FE.Lang.hasTemplates()
                           ? ""
                           : "(" + FE.Types.join(frameType(), "*") + ")";
    return FE.Types.join(frameType(), FE.Lang.reference() + Name) + " = " +
           Cast + FE.Lang.stackCall(Frames, Verb, Name) + ";\n";
  }

  /// Pushes a frame, by the name \p Hint if it must be named, and fills it.
  std::string push(StringRef Hint, ArrayRef<Assignment> Values) {
    std::string Lines;
    SmallVector<const Assignment *, 4> Stored;
    for (const Assignment &Each : Values)
      if (FE.Name.of(*Each.To).empty())
        Lines += "(void)(" + Each.From + ");\n";
      else
        Stored.push_back(&Each);
    if (FE.Lang.hasClasses() && Stored.size() < 2)
      return Lines + Frames + ".push()" +
             (Stored.empty() ? ""
                             : "." + FE.Name.of(*Stored[0]->To) + " = " +
                                   Stored[0]->From) +
             ";\n";
    Declared = true;
    std::string Name = FE.Name.shared(Hint);
    std::string Member = Name + FE.Lang.memberAccess();
    Lines += bind(Name, "push");
    if (!FE.Lang.hasClasses())
      Lines += Member + FE.Name.shared("step") + " = " +
               stepName(P.Steps.front()) + ";\n";
    for (const Assignment *Each : Stored)
      Lines += Member + FE.Name.of(*Each->To) + " = " + Each->From + ";\n";
    return Lines;
  }

  std::string firstValueOf(const Variable &V) {
    const VarDecl *D = V.Decl;
    std::string Name = nameOf(D).empty() ? FE.Name.of(V) : FE.Name.inHead(D);
    return V.Storage == StorageKind::Pointer ? takeAddress(FE, Name, V) : Name;
  }

  std::string pushFirst() {
    SmallVector<Assignment, 4> Values;
    for (const Variable &V : P.Vars) {
      if (V.From == Origin::Object)
        Values.push_back({&V, "this"});
      else if (V.From == Origin::Parameter && !V.BlockLocal &&
               !FE.Name.of(V).empty())
        Values.push_back({&V, firstValueOf(V)});
    }
    return lifetime("begin") + push("first", Values);
  }

  std::string call(const Op &Call) override {
    std::string Lines = FE.checkDepth(FE.Lang.stackDepth(Frames));
    Lines += setStep(*Call.Next);
    return Lines + push("callee", assignmentsOf(Call, false)) + nextIteration();
  }

  std::string tailCall(const Op &Call) override {
    std::string Lines = assignParameters(Call);
    return Lines + setStep(P.Steps.front()) + nextIteration();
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
