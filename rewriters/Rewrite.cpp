#include "rewriters/Rewrite.h"
#include "matchers/function/Queries.h"
#include "matchers/legality/Checks.h"
#include "matchers/lowering/Planning.h"
#include "matchers/structures/FreeFunction.h"
#include "matchers/structures/TreeBuilder.h"
#include "rewriters/context/MacroClashes.h"
#include "rewriters/forms/AccumulatorParameter.h"
#include "rewriters/forms/ListCopy.h"
#include "rewriters/forms/frames/Frames.h"
#include "rewriters/forms/frames/Group.h"
#include "rewriters/forms/loops/Loop.h"
#include "rewriters/forms/loops/SharedLoop.h"
#include "rewriters/forms/recycle/RecycledTree.h"
#include "rewriters/forms/teardown/FreeFunction.h"
#include "rewriters/forms/teardown/Teardown.h"
#include "rewriters/prepare/Inlining.h"
#include "rewriters/prepare/LocalNames.h"
#include "rewriters/prepare/Macros.h"
#include "rewriters/prepare/PastedNames.h"
#include "rewriters/prepare/TryBlocks.h"
#include "rewriters/result/Positions.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

static bool catchesItsCalls(const Function &F) {
  return llvm::any_of(F.sites(), [&](const CallSite &Site) {
    return isInsideTry(F, Site.Call);
  });
}

static bool tryLoop(const Recursion &Cycle, RewriteContext &RC) {
  std::unique_ptr<Plan> P = planLoop(Cycle, RC.Outcome);
  if (P && !RC.Outcome.refused())
    writeLoop(RC, *P);
  return P != nullptr;
}

static void writeOwnFrames(const Recursion &Cycle, RewriteContext &RC) {
  const Function &F = Cycle.functions().front();
  std::unique_ptr<Plan> P = planFrames(
      F, Cycle, Runner::Own, RC.TU.Wanted.Forced == Form::Frames, RC.Outcome);
  if (!RC.Outcome.refused() && P->hasPinnedValues())
    checkLateOverloads(F, RC.Outcome);
  if (RC.Outcome.refused())
    return;
  if (F.isConstexpr() &&
      (P->hasPinnedValues() || !F.holdsForResult([&](QualType T) {
        return T->isVoidType() || T->isReferenceType() || F.isPlain(T);
      })))
    return RC.Outcome.refuse(
        F.decl()->getLocation(),
        "its frames must not move, which a constexpr function cannot arrange",
        "drop constexpr");
  P->hasPinnedValues() ? writeResidentFrames(RC, *P)
                       : writeSpilledFrames(RC, *P, Cycle.effects());
}

static void writeSharedFrames(const Recursion &Cycle, RewriteContext &RC) {
  checkForDriver(Cycle, RC.Outcome);
  bool Catches = llvm::any_of(Cycle.functions(), catchesItsCalls);
  OutlinedHelpers All(RC, Cycle, "push");
  for (const Function &F : Cycle.functions()) {
    if (RC.Outcome.refused())
      return;
    std::unique_ptr<Plan> P =
        planFrames(F, Cycle, Runner::Shared, false, RC.Outcome);
    checkLateOverloads(F, RC.Outcome);
    if (RC.Outcome.refused())
      return;
    FunctionEmitter FE(RC, *P, Home::Frame);
    FE.isC() ? writeCGroupMember(FE, All) : writeGroupMember(FE, All, Catches);
  }
  RC.Result.Memory = "a frame for each pending call";
}

static bool tryWithoutFrames(const Recursion &Cycle, RewriteContext &RC) {
  if (!Cycle.isSelfContained())
    return trySharedLoop(Cycle, RC);
  if (RC.TU.Wanted.Forced == Form::AccumulatorParameter &&
      tryAccumulatorParameter(Cycle, RC))
    return true;
  return tryLoop(Cycle, RC) || tryFreeFunction(Cycle.functions().front(), RC) ||
         tryRecycledTree(Cycle, RC);
}

static void chooseForm(const Recursion &Cycle, RewriteContext &RC) {
  for (const Function &F : Cycle.functions())
    expandMacrosRoundCalls(F, RC);
  if (!RC.Macros.empty())
    return;
  RC.ThrowsAtLimit = Cycle.throwsAtLimit();
  RC.Bare = RC.TU.mayLackRuntime() && !Cycle.effects().MayThrow;
  bool Alone = Cycle.isSelfContained();
  if (RC.TU.Wanted.Forced != Form::Frames && tryWithoutFrames(Cycle, RC))
    return;
  for (const Function &F : Cycle.functions())
    checkForFrames(F, RC.Outcome);
  if (RC.Outcome.refused())
    return;
  if (Alone && !catchesItsCalls(Cycle.functions().front()))
    writeOwnFrames(Cycle, RC);
  else
    writeSharedFrames(Cycle, RC);
}

/// How a note describes the form without frames that fits; empty if none does.
static StringRef formWithoutFrames(const Recursion &Cycle) {
  const Function &F = Cycle.functions().front();
  if (wouldBeLoop(Cycle))
    return "be a plain loop";
  if (matchFreeFunction(F))
    return "need no frames [teardown]";
  return matchTreeBuilder(F) ? "need no frames [recycle]" : "";
}

/// Names the assumptions under which a form without frames would do.
static void noteAssumptions(const Recursion &Cycle, TUContext &TU,
                            Finding &Found) {
  for (auto [Name, Fact] : AssumptionNames) {
    if (TU.TheUnit.Assume.*Fact)
      continue;
    llvm::SaveAndRestore Supposed(TU.TheUnit.Assume.*Fact, true);
    if (StringRef Gain = formWithoutFrames(Cycle); !Gain.empty())
      Found.Notes.push_back(
          {Found.Members[0].Where,
           ("with --assume=" + Twine(Name) + " it would " + Gain).str()});
  }
}

static void rewriteFunctions(const Group &G, RewriteContext &RC,
                             Finding &Found) {
  TUContext &TU = RC.TU;
  Recursion Cycle(G, TU.TheUnit, RC.Outcome);
  bool Possible = !RC.Outcome.refused();
  if (Possible && !preparePastedNames(Cycle, RC, Found))
    chooseForm(Cycle, RC);
  prepareLocalNames(Cycle, RC, Found);
  if (!RC.Outcome.refused() && !RC.Macros.empty())
    prepareMacros(RC, Found);
  if (Possible && Found.Preparation.empty() && Cycle.isSelfContained() &&
      RC.Result.Shape == Form::Frames && !TU.Wanted.Forced &&
      formWithoutFrames(Cycle).empty())
    noteAssumptions(Cycle, TU, Found);
}

void rewrite(const Group &G, TUContext &TU, Finding &Found) {
  RewriteContext RC(TU);
  if (runsThroughDestructor(G))
    rewriteDestructors(G, RC, Found);
  else if (isCopyConstructorAlone(G))
    rewriteCopyConstructor(G, RC);
  else if (!prepareTryBlocks(G, RC, Found) && !prepareLambdas(G, RC, Found))
    rewriteFunctions(G, RC, Found);
  checkMacrosOverEdits(G, RC);
  if (const std::optional<Refusal> &Why = RC.Outcome.refusal()) {
    Found.Declined = {positionOf(Why->Where.isValid()
                                     ? Why->Where
                                     : G.Patterns[0]->getLocation(),
                                 RC.sources()),
                      Why->Reason};
    Found.Advice = Why->Advice;
  } else {
    Found.Rewrite = std::move(RC.Result);
  }
}

} // namespace clang::unrecurse
