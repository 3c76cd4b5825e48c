// frames, for a group in C++. Each function becomes a wrapper, and its body
// becomes the steps of a helper function next to it.
//
//   long sum(Node *n) { return n ? 1 + term(n->next) : 0; }
//
// becomes
//
//   long sum(Node *n) {
//     unrecurse::Machine<long> machine;
//     pushSum(n, machine.call());
//     return machine.run();
//   }
//
//   static void pushSum(Node *n, unrecurse::Call<long> call) {
//     enum class Step { Enter, AfterTerm };
//     struct Frame { Step step = Step::Enter; long result{}; };
//     unrecurse::push<Frame>(call, [&, n, call](Frame &frame) mutable {
//       switch (frame.step) {
//       case Step::Enter:
//         if (!n)
//           return call.finish(0);
//         frame.step = Step::AfterTerm;
//         return pushTerm(n->next, call.into(frame.result));
//       default:
//       case Step::AfterTerm:
//         return call.finish(1 + frame.result);
//       }
//     });
//   }
//
// A helper only pushes a frame, so no call nests. Right if every call of the
// cycle is sure to reach the function whose helper takes its place.
#include "matchers/legality/Checks.h"
#include "matchers/lowering/StorageKinds.h"
#include "rewriters/edit/Relocation.h"
#include "rewriters/forms/frames/Frames.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

namespace {

class GroupWriter final : public StepWriter {
public:
  GroupWriter(FunctionEmitter &FE, const OutlinedHelpers &All)
      : StepWriter(FE), All(All), Call(FE.Name.fresh("call")) {
    for (Span Given :
         returnsVoid() ? std::vector<Span>() : inactiveResults(P.F, P.Text)) {
      SourceLocation Where = P.Text.locationOf(Given.Begin);
      bool Spaced = llvm::isSpace(P.Text.buffer()[Given.Begin - 1]);
      std::string Open = (Spaced ? "" : " ") + Call + ".finish(";
      FE.Print.InInactiveCode.push_back(
          {{Given.Begin, Given.Begin}, Open, Where});
      FE.Print.InInactiveCode.push_back({{Given.End, Given.End}, ")", Where});
    }
  }

  void run(bool Catches) {
    auto CallParameter = [&](const FunctionDecl *Declaration) {
      Spelling Own = FE.Types.spell(Declaration->getReturnType());
      std::string Result = Own.value_or(FE.Declare.resultType());
      return std::vector{FE.support("Call<") + Result + "> " + Call};
    };
    Support Needed = isBare() ? Support::BareMachine : Support::Machine;
    OutlinedHelpers::Signature Sig{"void", CallParameter, Needed};
    std::string Helper =
        All.ownerAlias(FE, FE.F.decl()) +
        Style.function(All.head(FE, FE.F.decl(), Sig), helperBody());
    All.declare(FE, Sig);
    All.markIfUnused(FE);
    FE.replaceBody(wrapperBody(Catches), Helper);
  }

private:
  bool isBare() const {
    return FE.RC.AvoidsRuntime && FE.F.holdsForResult([&](QualType T) {
      return T->isVoidType() || (!T->isReferenceType() && FE.F.isPlain(T));
    });
  }

  std::string wrapperBody(bool Catches) {
    std::string Machine = FE.Name.fresh("machine");
    return FE.support(isBare() ? "BareMachine<" : "Machine<") +
           FE.Declare.resultType() + "> " + Machine + ";\n" +
           All.ownCallee(FE) + "(" + All.forwardedArguments(FE) + Machine +
           ".call());\n" + (returnsVoid() ? "" : "return ") + Machine +
           (Catches ? ".runCatching();\n" : ".run();\n");
  }

  std::string writeSteps() {
    if (P.Steps.size() == 1)
      return writeStep(P.Steps.front().Ops, true).Lines;
    auto Handles = [](const Step &S) { return hasOp(S.Ops, Kind::Handle); };
    std::string Cases = writeCases();
    std::string Lines = Loops ? Style.block("for (;;)", Cases) : Cases;
    if (llvm::any_of(P.Steps, Handles))
      Lines.insert(0, Call + ".divert(" + stepVariable() + ");\n");
    return Lines;
  }

  /// Reference parameters are captured as the objects that they refer to.
  std::string captures(std::string &Steps) {
    std::string List = "[&";
    for (unsigned I = 0; I < FE.F.decl()->getNumParams(); ++I) {
      const Variable &V = P.parameter(I);
      if (!FE.Print.isNamed(V) || V.Decl->getType()->isReferenceType() ||
          staysWithCaller(FE.F, I))
        continue;
      List += ", " + FE.Name.of(V);
      if (!FE.Print.isRead(V))
        Steps.insert(0, "(void)" + FE.Name.of(V) + ";\n");
    }
    return List + ", " + Call + "]";
  }

  /// GCC and Clang disagree on where a mutable lambda has its attributes.
  std::string specifiers() {
    std::string Attributes =
        carriedAttributes(FE.F.decl(), FE.RC, Host::Lambda);
    if (Attributes.empty())
      return " mutable";
    std::string Hash = Flush + std::string("#");
    std::string ForGCC =
        "mutable " + StringRef(Attributes).rtrim().str() + "\n";
    return "\n" + Hash + "ifdef __clang__\n" +
           Style.indented(Attributes + "mutable\n") + Hash + "else\n" +
           Style.indented(ForGCC) + Hash + "endif\n";
  }

  std::string helperBody() {
    std::string Steps = writeSteps();
    bool HasStep = P.Steps.size() > 1;
    bool IsEmpty = residentFields().empty() &&
                   FE.Declare.resultFields().empty() && !HasStep;
    std::string Frame =
        declareResidentFrame(HasStep, FE.Declare.resultFields());
    std::string Captures = captures(Steps);
    std::string Unused;
    for (const ParmVarDecl *Each : FE.F.decl()->parameters())
      if (!nameOf(Each).empty() && !FE.Print.isRead(*P.variableFor(Each)))
        Unused += "(void)" + Each->getName().str() + ";\n";
    std::string Head =
        FE.support("push<") + frameType() + ">(" + Call + ", " + Captures;
    std::string Parameter = FE.Types.join(
        frameType(), "&" + (IsEmpty ? "" : FE.Name.shared("frame")));
    std::string Push =
        Style.block(Head + "(" + Parameter + ")" + specifiers(), Steps, ");");
    return FE.preamble(true) + (HasStep ? declareSteps() : "") + Frame +
           Unused + FE.checkDepth(Call + ".depth()") + Push;
  }

  std::string argument(const CallSite &Site, unsigned Index,
                       const Value &Given) {
    QualType T = Site.Callee->decl()->getParamDecl(Index)->getType();
    if (Given.V && Given.V->Pinned && !T->isRValueReferenceType())
      return FE.Print.object(*Given.V);
    bool Moves = Given.V && !Given.V->Expiring && T->isRValueReferenceType() &&
                 !T->isDependentType();
    return Moves ? FE.moved(FE.Print.value(Given)) : FE.Print.value(Given);
  }

  std::string destination(const Op &Invocation) {
    if (Invocation.Is == Kind::TailCall)
      return Call + ".tail()";
    return Call + (Invocation.Target
                       ? ".into(" + FE.Print.place(*Invocation.Target) + ")"
                       : ".ignore()");
  }

  /// The object's class is a template argument: if it is not one of the
  /// group's, the call is made as it always was.
  std::string openCall(const Op &Invocation, const std::string &Arguments) {
    const CallSite &Site = *Invocation.Site;
    const Variable *Target = Invocation.Target;
    auto IsPinned = [](const Value &Given) {
      return Given.V && Given.V->Pinned;
    };
    if (llvm::any_of(Invocation.Arguments, IsPinned) ||
        Site.WrittenArguments < Site.Arguments.size() ||
        (Target && Target->Storage == StorageKind::Pointer) ||
        !isPlainMemberCall(Site))
      FE.refuse(
          Site.Call->getExprLoc(),
          "the class of the object is a template argument, and another class "
          "could take these arguments differently");
    std::string Object = FE.Name.shared("object");
    std::string Head = "[&](" + FE.Types.join("auto", "&" + Object) + ") -> ";
    std::string Direct = Object + "." + nameOf(Site.Callee->decl()).str() +
                         "(" + StringRef(Arguments).rtrim(", ").str() + ")";
    if (Target && Target->Storage == StorageKind::Slot)
      Direct = FE.Print.place(*Target) + ".set(" + Direct + ")";
    else if (Target)
      Direct = FE.Print.place(*Target) + " = " + Direct;
    FE.include("type_traits");
    std::string Push =
        Style.block(Head + "typename std::decay_t<decltype(" + Object +
                        ")>::" + All.ownerNameOf(*Site.Callee) + " *",
                    Object + "." + All.nameOf(*Site.Callee) + "(" + Arguments +
                        destination(Invocation) + ");\nreturn nullptr;\n",
                    ",");
    std::string Fallback = Style.block(Head + "void", Direct + ";\n", ");");
    return Call + ".pushOrCall(" + (Site.Arrow ? "*" : "") +
           FE.Print.value(Invocation.Object, Binding::Prefix) + ",\n" +
           Style.indented(Push + Fallback);
  }

  static bool isPlainMemberCall(const CallSite &Site) {
    const auto *Member = dyn_cast<CXXDependentScopeMemberExpr>(
        bare(cast<CallExpr>(Site.Call)->getCallee()));
    return Member && !Member->hasExplicitTemplateArgs() &&
           !Member->getQualifier();
  }

  std::string call(const Op &Invocation) override {
    std::string Arguments;
    for (auto [Index, Given] : llvm::enumerate(Invocation.Arguments))
      Arguments += argument(*Invocation.Site, Index, Given) + ", ";
    bool Resumes = Invocation.Is == Kind::Call;
    std::string Lines = (Resumes ? setStep(*Invocation.Next) : "") + "return ";
    if (Invocation.Site->MayLeaveGroup)
      return Lines + openCall(Invocation, Arguments);
    return Lines + All.callee(FE, Invocation) + "(" + Arguments +
           destination(Invocation) + ");\n";
  }

  std::string leave(const Op &Return) override {
    if (!Return.Operand)
      return AtEnd ? "" : "return;\n";
    bool Refers = FE.Declare.result().Storage == StorageKind::Pointer;
    auto Text = Refers ? FE.Print.value(Return.Operand) : returned(Return);
    return "return " + Call + ".finish(" + Text + ");\n";
  }

  bool keepsReturn(const Op &Return) const override { return !Return.Operand; }

  std::string special(const Op &Single) override {
    if (Single.Is == Kind::Jump)
      return jump(Single);
    if (Single.Is == Kind::SetHandler)
      return Call + (Single.Next ? ".catchAt(" + stepName(*Single.Next) + ");\n"
                                 : ".catchNothing();\n");
    if (Single.Is != Kind::Handle)
      return "";
    using Strings = std::vector<std::string>;
    llvm::SetVector<std::string, Strings, std::set<std::string>> Slots;
    for (bool Results : {false, true})
      for (const Variable *Each : Single.Slots)
        if (Results == (Each->From == Origin::Result && !Each->Spilled))
          Slots.insert(FE.Print.place(*Each));
    return Call + ".rethrow(" + llvm::join(Slots, ", ") + ");\n";
  }

  const OutlinedHelpers &All;
  std::string Call;
};

} // namespace

void writeGroupMember(FunctionEmitter &FE, const OutlinedHelpers &All,
                      bool Catches) {
  GroupWriter(FE, All).run(Catches);
}

} // namespace clang::unrecurse
