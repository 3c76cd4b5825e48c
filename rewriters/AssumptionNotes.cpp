// Tells the user which assumptions would let a function do without frames.
#include "matchers/passes/Planning.h"
#include "matchers/structures/FreeFunction.h"
#include "matchers/structures/TreeBuilder.h"
#include "rewriters/Rewrite.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

/// How a note describes the form without frames that fits; empty if none does.
static StringRef formWithoutFrames(const Recursion &Cycle) {
  const Function &F = Cycle.functions().front();
  if (wouldBeLoop(Cycle))
    return "be a plain loop";
  if (matchFreeFunction(F))
    return "need no frames [teardown]";
  return matchTreeBuilder(F) ? "need no frames [recycle]" : "";
}

void noteAssumptions(const Recursion &Cycle, RewriteContext &RC) {
  if (!Cycle.isSelfContained() || RC.Result.Shape != Form::Frames ||
      RC.TU.Wanted.Forced || !formWithoutFrames(Cycle).empty())
    return;
  for (auto [Name, Fact] : AssumptionNames) {
    if (RC.TU.TheUnit.Assume.*Fact)
      continue;
    llvm::SaveAndRestore Supposed(RC.TU.TheUnit.Assume.*Fact, true);
    if (StringRef Gain = formWithoutFrames(Cycle); !Gain.empty())
      RC.note(Cycle.functions().front().decl()->getLocation(),
              "with --assume=" + Twine(Name) + " it would " + Gain);
  }
}

} // namespace clang::unrecurse
