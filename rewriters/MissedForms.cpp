// Tells the user what would give a function a cheaper form: an assumption, or a
// change to its code.
#include "matchers/passes/Planning.h"
#include "matchers/structures/FreeFunction.h"
#include "matchers/structures/TreeBuilder.h"
#include "rewriters/Rewrite.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

/// How a note describes a form that fits and is cheaper than \p Chosen; empty
/// if none is.
static StringRef cheaperForm(const Recursion &Cycle, Form Chosen) {
  const Function &F = Cycle.functions().front();
  if (wouldBeLoop(Cycle))
    return "be a plain loop";
  if (matchFreeFunction(F))
    return "need no frames [teardown]";
  if (matchTreeBuilder(F))
    return "need no frames [recycle]";
  std::unique_ptr<Plan> P = planSimplified(Cycle);
  if (P && P->resumePoints().empty())
    return "be a plain loop";
  return Chosen == Form::Frames && isWorklist(P)
             ? "need only one kind of frame [worklist]"
             : "";
}

void noteMissedForms(const Recursion &Cycle, RewriteContext &RC) {
  Form Chosen = RC.Result.Shape;
  Unit &TheUnit = RC.TU.TheUnit;
  llvm::SaveAndRestore Quiet(TheUnit.DumpsPlans, false);
  if (!Cycle.isSelfContained() || RC.TU.Wanted.Forced ||
      (Chosen != Form::Frames && Chosen != Form::Worklist) ||
      !cheaperForm(Cycle, Chosen).empty())
    return;
  for (auto [Name, Fact] : AssumptionNames) {
    if (TheUnit.Assume.*Fact)
      continue;
    llvm::SaveAndRestore Supposed(TheUnit.Assume.*Fact, true);
    if (StringRef Gain = cheaperForm(Cycle, Chosen); !Gain.empty())
      RC.note(Cycle.functions().front().decl()->getLocation(),
              "with --assume=" + Twine(Name) + " it would " + Gain);
  }
  if (Chosen != Form::Frames || RC.Outcome.refused() || TheUnit.LimitsDepth)
    return;
  if (std::optional<Refusal> Obstacle = findObstacleToSimplifying(Cycle))
    RC.note(Obstacle->Where, Obstacle->Reason + " rules out a shorter loop; " +
                                 Obstacle->Advice);
}

} // namespace clang::unrecurse
