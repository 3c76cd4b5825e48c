// accumulator-parameter: a wrapper, and a tail-recursive helper that takes the
// accumulator or the hole as a parameter.
//
//   int length(const Cell *c) { return c ? 1 + length(c->tail) : 0; }
//
// becomes
//
//   int length(const Cell *c) { return continueLength(c, 0); }
//
//   static int continueLength(const Cell *c, int total) {
//     if (!c)
//       return total;
//     UNRECURSE_MUSTTAIL return continueLength(c->tail, total + 1);
//   }
//
// Right wherever the loop would be, if no variable has a destructor.
#include "rewriters/forms/AccumulatorParameter.h"
#include "matchers/FrameObstacles.h"
#include "matchers/steps/Planning.h"
#include "rewriters/forms/Companions.h"
#include "rewriters/forms/Loop.h"
#include "rewriters/text/Attributes.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {
namespace {

class HelperWriter final : public LoopWriter {
public:
  HelperWriter(Draft &D, const Recursion &Cycle)
      : LoopWriter(D, deferredWorkOf(D)), Helper(D.J, Cycle, "continue") {
    if (Work) {
      Work->InHelper = true;
      Carried = Work->state();
    }
    if (!Depth.empty())
      Carried.push_back({Draft::depthCounter(Depth), Depth, "0"});
  }

  void run() {
    std::string Steps = writeStep(P.Steps.front().Ops, true).Lines;
    Steps = declareLocals(D) + D.silenceUnused() + Steps;
    Steps = D.preamble() + Steps;
    if (Carried.empty()) {
      D.require(Support::MustTail);
      return D.replaceBody(Steps);
    }
    Companions::Shape Its{buildsResult() ? "void" : D.Declare.resultType(),
                          [&](const FunctionDecl *) {
                            std::vector<std::string> Added;
                            for (const Deferred::State &Each : Carried)
                              Added.push_back(Each.Declaration);
                            return Added;
                          },
                          Support::MustTail};
    Helper.declare(D, Its);
    D.replaceBody(wrapperBody(),
                  Style.function(Helper.head(D, D.F.decl(), Its), Steps));
  }

private:
  bool buildsResult() const { return Work && !Work->builtResult().empty(); }

  std::string wrapperBody() {
    std::string Call =
        Helper.ownCallee(D) + "(" + Helper.forwardedArguments(D) +
        llvm::join(llvm::map_range(Carried,
                                   [](const Deferred::State &Each) {
                                     return StringRef(Each.First);
                                   }),
                   ", ") +
        ");\n";
    if (!buildsResult())
      return (returnsVoid() ? "" : "return ") + Call;
    return Work->surround(Call) + "return " + Work->builtResult() + ";\n";
  }

  /// The step can stand among the arguments if their order does not matter.
  std::string special(const Op &Defer) override {
    const Pending &Step = *Defer.Work;
    const Expr *Rest = P.Ends.resolve(Step.Rest);
    if (D.F.siteAt(Rest) && D.F.effectsOf(Rest).isPure() && Step.Operand &&
        D.F.effectsOf(Step.Operand).isPure())
      Next = Work->nextValue(Step);
    return Next.empty() ? Work->step(Step) : "";
  }

  std::string call(const Op &Call) override {
    SmallVector<std::string, 4> Arguments;
    for (const Value &Given :
         ArrayRef(Call.Arguments)
             .take_front(Carried.empty() ? Call.Site->WrittenArguments
                                         : Call.Arguments.size()))
      Arguments.push_back(D.Spell.value(Given));
    for (const Deferred::State &Each : Carried)
      Arguments.push_back(Next.empty() ? Each.Name : std::exchange(Next, ""));
    std::string Callee =
        Carried.empty()
            ? D.Spell.expression(cast<CallExpr>(Call.Site->Call)->getCallee(),
                                 Binding::Postfix)
            : Helper.callee(D, Call);
    return D.checkDepth("++" + Depth) + "UNRECURSE_MUSTTAIL return " + Callee +
           "(" + llvm::join(Arguments, ", ") + ");\n";
  }

  std::string leave(const Op &Return) override {
    AfterLoop = true;
    std::string Lines = LoopWriter::leave(Return);
    StringRef Kept = Lines;
    if (AtEnd && buildsResult())
      Kept.consume_back("return;\n");
    return Kept.str();
  }

  Companions Helper;
  SmallVector<Deferred::State, 2> Carried;
  /// The accumulator's value for the call that follows, if it was not assigned.
  std::string Next;
};

} // namespace

bool tryAccumulatorParameter(const Recursion &Cycle, Job &J) {
  const Function &F = Cycle.functions().front();
  Verdict Beside;
  checkForDriver(Cycle, Beside);
  bool IsC = !J.language().CPlusPlus;
  // C cannot return a call of type void.
  if (Beside.refused() || F.decl()->isOverloadedOperator() || F.isNoexcept() ||
      !bodyAttributesOf(F.decl(), J).Obstacle.empty() ||
      (IsC && F.decl()->getReturnType()->isVoidType()))
    return false;
  std::unique_ptr<Plan> P = planTailRecursion(Cycle, J.Outcome);
  if (!P || (IsC && P->Ends.form() == Form::TailFill) ||
      (P->Ends.Work.empty() &&
       !F.holdsForResult([&](QualType T) { return !T.isDestructedType(); })))
    return false;
  if (J.Outcome.refused())
    return true;
  Draft D(J, *P, Home::Locals);
  HelperWriter(D, Cycle).run();
  J.Result.Shape = Form::AccumulatorParameter;
  J.Result.Memory = "no extra memory where the compiler has musttail; "
                    "elsewhere that depends on the optimiser";
  return true;
}

} // namespace clang::unrecurse
