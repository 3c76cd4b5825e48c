// tail-call, accumulator and tail-fill: a plain loop in the function's body.
//
//   long gcd(long a, long b) {         long gcd(long a, long b) {
//     if (b == 0)                        while (b != 0) {
//       return a;                          long nextA = b;
//     return gcd(b, a % b);                b = a % b;
//   }                                      a = nextA;
//                                        }
//                                        return a;
//                                      }
//
// Right if nothing of a call is needed once it has made the next one: no
// destructor, no try, nothing that the next call points at, and no work that
// cannot be done first. Such work decides the form: emit/Accumulators.cpp shows
// accumulator, and emit/Holes.cpp tail-fill.
#include "matchers/lowering/Planning.h"
#include "rewriters/emit/LoopWriter.h"
#include "rewriters/forms/loops/InlinedBuilder.h"

namespace clang::unrecurse {
namespace {

/// A loop that stays in its own function, and so can inline a list builder.
class InliningLoopWriter final : public LoopWriter {
public:
  explicit InliningLoopWriter(FunctionEmitter &FE)
      : LoopWriter(FE, deferredWorkOf(FE)) {}

private:
  std::string special(const Op &Defer) override {
    std::optional<std::string> Inlined = inlineBuilder(FE, *Defer.Work);
    Declared |= Inlined.has_value();
    return Inlined ? *Inlined : LoopWriter::special(Defer);
  }
};

} // namespace

bool tryLoop(const Candidate &C, RewriteContext &RC) {
  std::unique_ptr<Plan> P = planLoop(*C.Cycle, RC.Outcome);
  if (!P || RC.Outcome.refused())
    return P != nullptr;
  FunctionEmitter FE(RC, *P, Home::Locals);
  FE.renameAliasedParameters();
  std::string Body = InliningLoopWriter(FE).body();
  std::string Locals = FE.declareLocals();
  FE.dropConstFromParameters();
  FE.replaceBody(FE.preamble() + Locals + FE.silenceUnused() + Body);
  RC.Result.Shape = P->Tails.form();
  RC.Result.Memory = "no extra memory";
  return true;
}

} // namespace clang::unrecurse
