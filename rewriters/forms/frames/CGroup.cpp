// frames, for a group in C. Each function becomes a wrapper, followed by its
// frame struct, its steps, and the helper function that pushes the frame.
//
//   int sum(node *n) { return n ? 1 + term(n->next) : 0; }
//
// has the steps
//
//   static void sum_steps(unrecurse_machine *machine, void *top) {
//     enum step_name { ENTER, AFTER_TERM };
//     struct sum_frame *frame = (struct sum_frame *)top;
//     switch (frame->step) {
//     case ENTER:
//       ...
//       frame->step = AFTER_TERM;
//       push_term(frame->n->next, machine, &frame->result);
//       return;
//     default:
//     case AFTER_TERM:
//       *frame->out = 1 + frame->result;
//       return;
//     }
//   }
//
// Right if nothing leaves by longjmp, which would leak the frames.
#include "rewriters/edit/Relocation.h"
#include "rewriters/forms/frames/Frames.h"
#include "rewriters/text/Tokens.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

namespace {

class CGroupWriter final : public StepWriter {
public:
  CGroupWriter(FunctionEmitter &FE, const OutlinedHelpers &All)
      : StepWriter(FE), All(All), Machine(FE.Name.fresh("machine")),
        Frame(FE.Name.shared("frame")),
        Out(returnsVoid() ? "" : FE.Name.fresh("out")),
        FrameType("struct " + globalName("_frame")),
        StepsName(globalName("_steps")) {}

  void run() {
    auto Added = [&](const FunctionDecl *) {
      std::vector Parameters{machineParameter()};
      if (!Out.empty())
        Parameters.push_back(out());
      return Parameters;
    };
    OutlinedHelpers::Signature Sig{"void", Added, Support::CMachine};
    checkTypes();
    std::string Steps = stepsFunction();
    std::string Helper =
        Style.function(All.head(FE, FE.F.decl(), Sig), helperBody());
    All.declare(FE, Sig);
    All.markIfUnused(FE);
    FE.replaceBody(wrapperBody(), frameStruct() + "\n" + Steps + "\n" + Helper);
  }

private:
  std::string globalName(StringRef Suffix) const {
    return FE.RC.TU.unusedName((FE.F.decl()->getName() + Suffix).str());
  }
  std::string machineParameter() const {
    return FE.Types.join("unrecurse_machine", "*" + Machine);
  }
  std::string out() { return FE.Declare.likeResult("*" + Out); }

  std::string declareFrame(const std::string &Address) {
    return FE.Types.join(FrameType, "*" + Frame) + " = (" +
           FE.Types.join(FrameType, "*") + ")" + Address + ";\n";
  }

  /// The frame is declared outside the function.
  void checkTypes() {
    for (const DeclStmt *Declaration : P.Hoisted)
      for (const Decl *Each : Declaration->decls())
        if (const auto *Type = dyn_cast<TypeDecl>(Each);
            Type && !nameOf(Type).empty())
          FE.refuse(Type->getLocation(), "a frame may need this local type",
                    "declare it outside the function");
  }

  void checkEnumerators(StringRef Fields) {
    std::vector<TextToken> Words = tokensOf(Fields);
    for (const Decl *Local : FE.F.decl()->decls())
      if (const auto *Enum = dyn_cast<EnumDecl>(Local))
        for (const EnumConstantDecl *Each : Enum->enumerators())
          if (std::ranges::count(Words, Each->getName(), &TextToken::Text))
            FE.refuse(Each->getLocation(), "a frame needs this local constant",
                      "declare it outside the function");
  }

  std::string frameStruct() {
    std::vector<std::string> Fields{"int " + FE.Name.shared("step")};
    if (!Out.empty())
      Fields.push_back(out());
    llvm::append_range(Fields, residentFields());
    llvm::append_range(Fields, FE.Declare.resultFields());
    checkEnumerators(llvm::join(Fields, ";"));
    return Style.list(FrameType, Fields, ";", ";");
  }

  std::string stepsFunction() {
    bool Single = P.Steps.size() == 1;
    std::string Steps =
        Single ? writeStep(P.Steps.front().Ops, true).Lines : writeCases();
    std::string Top = FE.Name.fresh("top");
    std::string Head = carriedAttributes(FE.F.decl(), FE.RC) + "static void " +
                       StepsName + "(" + machineParameter() + ", " +
                       FE.Types.join("void", "*" + Top) + ")";
    std::string Lines =
        (Single ? "" : declareSteps()) + declareFrame(Top) + FE.preamble();
    if (!StringRef(Steps).contains(Frame + "->"))
      Lines += "(void)" + Frame + ";\n";
    return Style.function(
        Head, Lines + (Loops ? Style.block("for (;;)", Steps) : Steps));
  }

  std::string helperBody() {
    std::string Lines = FE.checkDepth(Machine + "->stack.depth") +
                        declareFrame("unrecurse_call(" + Machine + ", " +
                                     StepsName + ", sizeof *" + Frame + ")") +
                        stepVariable() + " = 0;\n";
    if (!Out.empty())
      Lines += FE.inFrame(Out) + " = " + Out + ";\n";
    for (const ParmVarDecl *Each : FE.F.decl()->parameters())
      if (!nameOf(Each).empty())
        Lines +=
            FE.inFrame(Each->getName()) + " = " + Each->getName().str() + ";\n";
    return Lines;
  }

  std::string wrapperBody() {
    return "unrecurse_machine " + Machine + ";\n" +
           (Out.empty() ? ""
                        : FE.Declare.likeResult(Out) + " = " +
                              FE.Declare.zero(FE.Declare.result()) + ";\n") +
           "unrecurse_begin(&" + Machine + ".stack);\n" + All.nameOf(FE.F) +
           "(" + All.forwardedArguments(FE) + "&" + Machine +
           (Out.empty() ? "" : ", &" + Out) + ");\nunrecurse_run(&" + Machine +
           ");\n" + (Out.empty() ? "" : "return " + Out + ";\n");
  }

  std::string destination(const Op &Call) {
    QualType Result = Call.Site->Callee->decl()->getReturnType();
    if (Result->isVoidType())
      return "";
    if (Call.Is == Kind::TailCall)
      return ", " + FE.inFrame(Out);
    Variable Ignored{Origin::Result};
    Ignored.Type = Result.getUnqualifiedType();
    return ", &" + FE.Print.place(Call.Target ? *Call.Target : Ignored);
  }

  std::string call(const Op &Call) override {
    std::string Text = Call.Is == Kind::TailCall
                           ? "unrecurse_leave(" + Machine + ");\n"
                           : setStep(*Call.Next);
    Text += All.nameOf(*Call.Site->Callee) + "(";
    for (const Value &Given : Call.Arguments)
      Text += FE.Print.value(Given) + ", ";
    return Text + Machine + destination(Call) + ");\n" +
           (AtEnd ? "" : "return;\n");
  }

  std::string leave(const Op &Return) override {
    std::string Exit = AtEnd ? "" : "return;\n";
    if (!Return.Operand)
      return Exit;
    return FE.Declare.store(FE.Declare.result(), "*" + FE.inFrame(Out),
                            Return.Operand) +
           Exit;
  }

  bool keepsReturn(const Op &Return) const override { return !Return.Operand; }

  std::string special(const Op &Single) override {
    return Single.Is == Kind::Jump ? jump(Single) : "";
  }

  const OutlinedHelpers &All;
  std::string Machine, Frame, Out, FrameType, StepsName;
};

} // namespace

void writeCGroupMember(FunctionEmitter &FE, const OutlinedHelpers &All) {
  CGroupWriter(FE, All).run();
}

} // namespace clang::unrecurse
