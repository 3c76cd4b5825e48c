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
// Right wherever a plain loop would be, if nothing is left to destroy after a
// call.
#include "matchers/function/CopiedScalars.h"
#include "matchers/passes/Planning.h"
#include "rewriters/edit/Relocation.h"
#include "rewriters/emit/LoopWriter.h"
#include "rewriters/emit/OutlinedHelpers.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {
namespace {

class HelperWriter final : public LoopWriter {
public:
  HelperWriter(FunctionEmitter &FE, const Recursion &Cycle)
      : LoopWriter(FE, deferredWorkOf(FE)), Helper(FE.RC, Cycle, "continue") {
    if (Work) {
      Work->InHelper = true;
      Carried = Work->state();
    }
    if (!Depth.empty())
      Carried.push_back({depthCounter(Depth), Depth, "0"});
  }

  void run() {
    std::string Steps = writeStep(P.Steps.front().Ops, true).Lines;
    Steps = FE.declareLocals() + FE.silenceUnused() + Steps;
    Steps = FE.preamble() + Steps;
    if (Carried.empty()) {
      FE.require(Support::MustTail);
      return FE.replaceBody(Steps);
    }
    std::vector<std::string> Added;
    for (const DeferredWork::State &Each : Carried)
      Added.push_back(Each.Declaration);
    OutlinedHelpers::Signature Sig{
        buildsResult() ? "void" : FE.Declare.resultType(),
        [&](const FunctionDecl *) { return Added; }, Support::MustTail};
    Helper.declare(FE, Sig);
    FE.replaceBody(wrapperBody(),
                   Style.function(Helper.head(FE, FE.F.decl(), Sig), Steps));
  }

private:
  bool buildsResult() const { return Work && !Work->builtResult().empty(); }

  std::string wrapperBody() {
    auto Values =
        llvm::map_range(Carried, [](auto &S) { return StringRef(S.First); });
    std::string Call = Helper.ownCallee(FE) + "(" +
                       Helper.forwardedArguments(FE) +
                       llvm::join(Values, ", ") + ");\n";
    if (!buildsResult())
      return (returnsVoid() ? "" : "return ") + Call;
    return Work->surround(Call) + "return " + Work->builtResult() + ";\n";
  }

  /// The update can go into the argument list if the order of evaluation does
  /// not matter.
  std::string special(const Op &Defer) override {
    const PostCallOp &Step = *Defer.Work;
    const Expr *Rest = P.Tails.resolve(Step.Rest);
    if (FE.F.siteAt(Rest) && FE.F.effectsOf(Rest).isPure() && Step.Operand &&
        FE.F.effectsOf(Step.Operand).isPure())
      Next = Work->nextValue(Step);
    return Next.empty() ? Work->step(Step) : "";
  }

  std::string call(const Op &Call) override {
    SmallVector<std::string, 4> Arguments;
    size_t Count =
        Carried.empty() ? Call.Site->WrittenArguments : Call.Arguments.size();
    for (const Value &Given : ArrayRef(Call.Arguments).take_front(Count))
      Arguments.push_back(FE.Print.value(Given));
    for (const DeferredWork::State &Each : Carried)
      Arguments.push_back(Next.empty() ? Each.Name : std::exchange(Next, ""));
    const Expr *Own = Carried.empty()
                          ? cast<CallExpr>(Call.Site->Call)->getCallee()
                          : nullptr;
    std::string Callee = Own ? FE.Print.expression(Own, Binding::Postfix)
                             : Helper.callee(FE, Call);
    return FE.checkDepth("++" + Depth) + "UNRECURSE_MUSTTAIL return " + Callee +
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

  OutlinedHelpers Helper;
  SmallVector<DeferredWork::State, 2> Carried;
  /// The accumulator's value for the call that follows, if it was not assigned.
  std::string Next;
};

} // namespace

bool tryAccumulatorParameter(const Candidate &C, RewriteContext &RC) {
  const Function &F = C.function();
  bool HasVoidTailCalls = RC.Lang.canReturnVoidExpression();
  // A tail call that stays a call cannot be given a temporary.
  if (!copiedScalars(F).empty())
    return false;
  if (!canHaveHelpers(*C.Cycle) || F.decl()->isOverloadedOperator() ||
      F.isNoexcept() || !bodyAttributesOf(F.decl(), RC).Obstacle.empty() ||
      (!HasVoidTailCalls && F.decl()->getReturnType()->isVoidType()))
    return false;
  std::unique_ptr<Plan> P = planTailRecursion(*C.Cycle, RC.Outcome);
  if (!P || (!HasVoidTailCalls && P->Tails.form() == Form::TailFill) ||
      (P->Tails.Work.empty() &&
       !F.holdsForResult([&](QualType T) { return !T.isDestructedType(); })))
    return false;
  if (RC.Outcome.refused())
    return true;
  FunctionEmitter FE(RC, *P, Home::Locals);
  HelperWriter(FE, *C.Cycle).run();
  RC.Result.Memory = "no extra memory where the compiler has musttail; "
                     "elsewhere that depends on the optimiser";
  return true;
}

} // namespace clang::unrecurse
