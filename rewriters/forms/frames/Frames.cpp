// frames: the general form, which keeps a frame on the heap for each pending
// call. This file chooses a writer; each writer's file has a before and after.
// Right for any group that neither legality/ nor lowering/ refuses.
#include "rewriters/forms/frames/Frames.h"
#include "matchers/function/Queries.h"
#include "matchers/legality/Checks.h"
#include "matchers/passes/Planning.h"

namespace clang::unrecurse {

static bool catchesItsCalls(const Function &F) {
  return llvm::any_of(F.sites(), [&](const CallSite &Site) {
    return isInsideTry(F, Site.Call);
  });
}

/// The function runs its steps in a loop in its own body.
static void writeOwnFrames(const Candidate &C, RewriteContext &RC) {
  const Function &F = C.function();
  std::unique_ptr<Plan> P =
      planFrames(F, *C.Cycle, Runner::Own, RC.TU.Wanted.Forced == Form::Frames,
                 RC.Outcome);
  bool Resident = !RC.Outcome.refused() && P->hasPinnedValues();
  if (Resident)
    checkLateOverloads(F, RC.Outcome);
  if (RC.Outcome.refused())
    return;
  auto IsPlain = [&](QualType T) {
    return T->isVoidType() || T->isReferenceType() || F.isPlain(T);
  };
  if (F.isConstexpr() && (Resident || !F.holdsForResult(IsPlain)))
    return RC.Outcome.refuse(
        F.decl()->getLocation(),
        "its frames must not move, which a constexpr function cannot arrange",
        "drop constexpr");
  if (!Resident && writeSpilledFrames(RC, *P, C.Cycle->effects()))
    return;
  FunctionEmitter FE(RC, *P, Home::Frame);
  FE.renameAliasedParameters();
  writeResidentFrames(FE);
}

/// The steps of each function move to a helper, and a shared driver runs them.
static void writeSharedFrames(const Recursion &Cycle, bool Catches,
                              RewriteContext &RC) {
  checkForDriver(Cycle, RC.Outcome);
  OutlinedHelpers All(RC, Cycle, "push");
  for (const Function &F : Cycle.functions()) {
    if (RC.Outcome.refused())
      return;
    std::unique_ptr<Plan> P =
        planFrames(F, Cycle, Runner::Shared, /*Forced=*/false, RC.Outcome);
    checkLateOverloads(F, RC.Outcome);
    if (RC.Outcome.refused())
      return;
    FunctionEmitter FE(RC, *P, Home::Frame);
    if (RC.Lang.hasTemplates())
      writeGroupMember(FE, All, Catches);
    else
      writeCGroupMember(FE, All);
  }
}

bool tryFrames(const Candidate &C, RewriteContext &RC) {
  for (const Function &F : C.Cycle->functions())
    checkForFrames(F, RC.Outcome);
  if (RC.Outcome.refused())
    return true;
  RC.Result.Memory = "a frame for each pending call";
  bool Catches = llvm::any_of(C.Cycle->functions(), catchesItsCalls);
  if (C.Cycle->isSelfContained() && !Catches)
    writeOwnFrames(C, RC);
  else
    writeSharedFrames(*C.Cycle, Catches, RC);
  return true;
}

} // namespace clang::unrecurse
