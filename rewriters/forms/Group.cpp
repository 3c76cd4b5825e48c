// Groups in C++. Each function becomes a wrapper, and its body the steps of a
// companion that stands next to it.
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
// A companion only pushes a frame, so no call nests. Right if every call of the
// cycle is sure to reach the function whose companion takes its place.
#include "rewriters/forms/Group.h"
#include "matchers/steps/Holdings.h"
#include "rewriters/forms/StepWriter.h"
#include "rewriters/text/Attributes.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

namespace {

class GroupWriter final : public StepWriter {
public:
  GroupWriter(Draft &D, const Companions &All)
      : StepWriter(D), All(All), Call(D.Name.fresh("call")) {
    for (Span Given :
         returnsVoid() ? std::vector<Span>() : P.Text.inactiveResults()) {
      SourceLocation Where = P.Text.locationOf(Given.Begin);
      bool Spaced = llvm::isSpace(P.Text.buffer()[Given.Begin - 1]);
      D.Spell.InInactiveCode.push_back({{Given.Begin, Given.Begin},
                                        (Spaced ? "" : " ") + Call + ".finish(",
                                        Where});
      D.Spell.InInactiveCode.push_back({{Given.End, Given.End}, ")", Where});
    }
  }

  void run(bool Catches) {
    auto CallParameter = [&](const FunctionDecl *Declaration) {
      return std::vector{D.support("Call<") +
                         D.Types.spell(Declaration->getReturnType())
                             .value_or(D.Declare.resultType()) +
                         "> " + Call};
    };
    Companions::Shape Its{"void", CallParameter,
                          isBare() ? Support::BareMachine : Support::Machine};
    std::string Companion =
        All.ownerAlias(D, D.F.decl()) +
        Style.function(All.head(D, D.F.decl(), Its), companionBody());
    All.declare(D, Its);
    All.markIfUnused(D);
    D.replaceBody(wrapperBody(Catches), Companion);
  }

private:
  std::string stepVariable() override {
    return D.inFrame(D.Name.shared("step"));
  }

  bool isBare() const {
    return D.J.Bare && D.F.holdsForResult([&](QualType T) {
      return T->isVoidType() || (!T->isReferenceType() && D.F.isPlain(T));
    });
  }

  std::string wrapperBody(bool Catches) {
    std::string Machine = D.Name.fresh("machine");
    return D.support(isBare() ? "BareMachine<" : "Machine<") +
           D.Declare.resultType() + "> " + Machine + ";\n" + All.ownCallee(D) +
           "(" + All.forwardedArguments(D) + Machine + ".call());\n" +
           (returnsVoid() ? "" : "return ") + Machine +
           (Catches ? ".runCatching();\n" : ".run();\n");
  }

  std::string writeSteps() {
    if (P.Steps.size() == 1)
      return writeStep(P.Steps.front().Ops, true).Lines;
    auto Has = [&](Kind Is) {
      return llvm::any_of(
          P.Steps, [&](const Step &Each) { return hasOp(Each.Ops, Is); });
    };
    std::string Cases = writeCases();
    return (Has(Kind::Handle) ? Call + ".divert(" + stepVariable() + ");\n"
                              : "") +
           (Loops ? Style.block("for (;;)", Cases) : Cases);
  }

  /// Reference parameters are captured as the objects that they refer to.
  std::string captures(std::string &Steps) {
    std::string List = "[&";
    for (unsigned I = 0; I < D.F.decl()->getNumParams(); ++I) {
      const Variable &V = P.parameter(I);
      if (!D.Spell.isNamed(V) || V.Decl->getType()->isReferenceType() ||
          staysWithCaller(D.F, I))
        continue;
      List += ", " + D.Name.of(V);
      if (!D.Spell.isRead(V))
        Steps.insert(0, "(void)" + D.Name.of(V) + ";\n");
    }
    return List + ", " + Call + "]";
  }

  /// GCC and Clang disagree on where a mutable lambda has its attributes.
  std::string specifiers() {
    std::string Attributes = carriedAttributes(D.F.decl(), D.J, Host::Lambda);
    if (Attributes.empty())
      return " mutable";
    std::string Hash = Flush + std::string("#");
    return "\n" + Hash + "ifdef __clang__\n" +
           Style.indented(Attributes + "mutable\n") + Hash + "else\n" +
           Style.indented("mutable " + StringRef(Attributes).rtrim().str() +
                          "\n") +
           Hash + "endif\n";
  }

  std::string companionBody() {
    std::string Steps = writeSteps();
    bool HasStep = P.Steps.size() > 1;
    bool IsEmpty = residentFields().empty() &&
                   D.Declare.resultFields().empty() && !HasStep;
    std::string Frame = declareResidentFrame(HasStep, D.Declare.resultFields());
    std::string Captures = captures(Steps);
    std::string Unused;
    for (const ParmVarDecl *Each : D.F.decl()->parameters())
      if (!nameOf(Each).empty() && !D.Spell.isRead(*P.variableFor(Each)))
        Unused += "(void)" + Each->getName().str() + ";\n";
    std::string Push = Style.block(
        D.support("push<") + frameType() + ">(" + Call + ", " + Captures + "(" +
            D.Types.join(frameType(),
                         "&" + (IsEmpty ? "" : D.Name.shared("frame"))) +
            ")" + specifiers(),
        Steps);
    Push.insert(Push.size() - 1, ");");
    return D.preamble(true) + (HasStep ? declareSteps() : "") + Frame + Unused +
           D.checkDepth(Call + ".depth()") + Push;
  }

  std::string argument(const CallSite &Site, unsigned Index,
                       const Value &Given) {
    QualType T = Site.Callee->decl()->getParamDecl(Index)->getType();
    if (Given.V && Given.V->Pinned && !T->isRValueReferenceType())
      return D.Spell.object(*Given.V);
    std::string Text = D.Spell.value(Given);
    return Given.V && T->isRValueReferenceType() && !T->isDependentType() &&
                   !Given.V->Expiring
               ? D.moved(Text)
               : Text;
  }

  std::string destination(const Op &Invocation) {
    if (Invocation.Is == Kind::TailCall)
      return Call + ".tail()";
    return Call + (Invocation.Target
                       ? ".into(" + D.Spell.place(*Invocation.Target) + ")"
                       : ".ignore()");
  }

  /// The object's class is a template argument: if it is not one of the
  /// group's, the call is made as it always was.
  std::string openCall(const Op &Invocation, const std::string &Arguments) {
    const CallSite &Site = *Invocation.Site;
    const Variable *Target = Invocation.Target;
    if (llvm::any_of(
            Invocation.Arguments,
            [](const Value &Given) { return Given.V && Given.V->Pinned; }) ||
        Site.WrittenArguments < Site.Arguments.size() ||
        (Target && Target->Holds == Variable::Holding::Pointer) ||
        !isPlainMemberCall(Site))
      D.J.Outcome.refuse(
          Site.Call->getExprLoc(),
          "the class of the object is a template argument, and another class "
          "could take these arguments differently");
    std::string Object = D.Name.shared("object");
    std::string Head = "[&](" + D.Types.join("auto", "&" + Object) + ") -> ";
    std::string Direct = Object + "." + nameOf(Site.Callee->decl()).str() +
                         "(" + StringRef(Arguments).rtrim(", ").str() + ")";
    if (Target && Target->Holds == Variable::Holding::Slot)
      Direct = D.Spell.place(*Target) + ".set(" + Direct + ")";
    else if (Target)
      Direct = D.Spell.place(*Target) + " = " + Direct;
    D.include("type_traits");
    std::string Push =
        Style.block(Head + "typename std::decay_t<decltype(" + Object +
                        ")>::" + All.ownerNameOf(*Site.Callee) + " *",
                    Object + "." + All.nameOf(*Site.Callee) + "(" + Arguments +
                        destination(Invocation) + ");\nreturn nullptr;\n");
    Push.insert(Push.size() - 1, ",");
    std::string Fallback = Style.block(Head + "void", Direct + ";\n");
    Fallback.insert(Fallback.size() - 1, ");");
    return Call + ".pushOrCall(" + (Site.Arrow ? "*" : "") +
           D.Spell.value(Invocation.Object, Binding::Prefix) + ",\n" +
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
    std::string Lines =
        (Invocation.Is == Kind::Call ? setStep(*Invocation.Next) : "") +
        "return ";
    if (Invocation.Site->MayLeaveGroup)
      return Lines + openCall(Invocation, Arguments);
    return Lines + All.callee(D, Invocation) + "(" + Arguments +
           destination(Invocation) + ");\n";
  }

  std::string leave(const Op &Return) override {
    if (!Return.Operand)
      return AtEnd ? "" : "return;\n";
    bool Refers = D.Declare.result().Holds == Variable::Holding::Pointer;
    return "return " + Call + ".finish(" +
           (Refers ? D.Spell.value(Return.Operand) : returned(Return)) + ");\n";
  }

  bool keepsReturn(const Op &Return) const override { return !Return.Operand; }

  std::string special(const Op &Single) override {
    if (Single.Is == Kind::Jump) {
      Loops = true;
      return jump(Single);
    }
    if (Single.Is == Kind::Guard)
      return Call + (Single.Next ? ".catchAt(" + stepName(*Single.Next) + ");\n"
                                 : ".catchNothing();\n");
    if (Single.Is != Kind::Handle)
      return "";
    llvm::SetVector<std::string, std::vector<std::string>,
                    std::set<std::string>>
        Slots;
    for (bool Results : {false, true})
      for (const Variable *Each : Single.Slots)
        if (Results == (Each->From == Variable::Origin::Result && !Each->Saved))
          Slots.insert(D.Spell.place(*Each));
    return Call + ".rethrow(" + llvm::join(Slots, ", ") + ");\n";
  }

  const Companions &All;
  std::string Call;
  bool Loops = false;
};

} // namespace

void writeGroupMember(Draft &D, const Companions &All, bool Catches) {
  GroupWriter(D, All).run(Catches);
}

} // namespace clang::unrecurse
