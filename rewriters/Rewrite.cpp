#include "rewriters/Rewrite.h"
#include "matchers/FrameObstacles.h"
#include "matchers/LateOverloads.h"
#include "matchers/Scopes.h"
#include "matchers/steps/Planning.h"
#include "matchers/structures/Release.h"
#include "matchers/structures/TreeBuilder.h"
#include "rewriters/MacroClashes.h"
#include "rewriters/Positions.h"
#include "rewriters/forms/AccumulatorParameter.h"
#include "rewriters/forms/Frames.h"
#include "rewriters/forms/Group.h"
#include "rewriters/forms/ListCopy.h"
#include "rewriters/forms/Loop.h"
#include "rewriters/forms/RecycledTree.h"
#include "rewriters/forms/Release.h"
#include "rewriters/forms/SharedLoop.h"
#include "rewriters/forms/Teardown.h"
#include "rewriters/text/Inlining.h"
#include "rewriters/text/LocalNames.h"
#include "rewriters/text/Macros.h"
#include "rewriters/text/PastedNames.h"
#include "rewriters/text/TryBlocks.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

static bool catchesItsCalls(const Function &F) {
  return llvm::any_of(F.sites(), [&](const CallSite &Site) {
    return isInsideTry(F, Site.Call);
  });
}

static bool tryLoop(const Recursion &Cycle, Job &J) {
  std::unique_ptr<Plan> P = planLoop(Cycle, J.Outcome);
  if (P && !J.Outcome.refused())
    writeLoop(J, *P);
  return P != nullptr;
}

static void writeOwnFrames(const Recursion &Cycle, Job &J) {
  const Function &F = Cycle.functions().front();
  std::unique_ptr<Plan> P = planFrames(
      F, Cycle, Runner::Own, J.Shop.Wanted.Forced == Form::Frames, J.Outcome);
  if (!J.Outcome.refused() && P->hasPinnedValues())
    checkLateOverloads(F, J.Outcome);
  if (J.Outcome.refused())
    return;
  if (F.isConstexpr() &&
      (P->hasPinnedValues() || !F.holdsForResult([&](QualType T) {
        return T->isVoidType() || T->isReferenceType() || F.isPlain(T);
      })))
    return J.Outcome.refuse(
        F.decl()->getLocation(),
        "its frames must not move, which a constexpr function cannot arrange",
        "drop constexpr");
  P->hasPinnedValues() ? writeResidentFrames(J, *P)
                       : writeSavedFrames(J, *P, Cycle.effects());
}

static void writeSharedFrames(const Recursion &Cycle, Job &J) {
  checkForDriver(Cycle, J.Outcome);
  bool Catches = llvm::any_of(Cycle.functions(), catchesItsCalls);
  Companions All(J, Cycle, "push");
  for (const Function &F : Cycle.functions()) {
    if (J.Outcome.refused())
      return;
    std::unique_ptr<Plan> P =
        planFrames(F, Cycle, Runner::Shared, false, J.Outcome);
    checkLateOverloads(F, J.Outcome);
    if (J.Outcome.refused())
      return;
    Draft D(J, *P, Home::Frame);
    D.isC() ? writeCGroupMember(D, All) : writeGroupMember(D, All, Catches);
  }
  J.Result.Memory = "a frame for each pending call";
}

static bool tryWithoutFrames(const Recursion &Cycle, Job &J) {
  if (!Cycle.isSelfContained())
    return trySharedLoop(Cycle, J);
  if (J.Shop.Wanted.Forced == Form::AccumulatorParameter &&
      tryAccumulatorParameter(Cycle, J))
    return true;
  return tryLoop(Cycle, J) || tryRelease(Cycle.functions().front(), J) ||
         tryRecycledTree(Cycle, J);
}

static void chooseForm(const Recursion &Cycle, Job &J) {
  for (const Function &F : Cycle.functions())
    expandMacrosRoundCalls(F, J);
  if (!J.Macros.empty())
    return;
  J.ThrowsAtLimit = Cycle.throwsAtLimit();
  J.Bare = J.Shop.mayLackRuntime() && !Cycle.effects().MayThrow;
  bool Alone = Cycle.isSelfContained();
  if (J.Shop.Wanted.Forced != Form::Frames && tryWithoutFrames(Cycle, J))
    return;
  for (const Function &F : Cycle.functions())
    checkForFrames(F, J.Outcome);
  if (J.Outcome.refused())
    return;
  if (Alone && !catchesItsCalls(Cycle.functions().front()))
    writeOwnFrames(Cycle, J);
  else
    writeSharedFrames(Cycle, J);
}

/// How a note describes the form without frames that fits; empty if none does.
static StringRef formWithoutFrames(const Recursion &Cycle) {
  const Function &F = Cycle.functions().front();
  if (wouldBeLoop(Cycle))
    return "be a plain loop";
  if (matchRelease(F))
    return "need no frames [teardown]";
  return matchTreeBuilder(F) ? "need no frames [recycle]" : "";
}

/// Names the assumptions under which a form without frames would do.
static void noteAssumptions(const Recursion &Cycle, Workshop &Shop,
                            Finding &Found) {
  for (auto [Name, Fact] : AssumptionNames) {
    if (Shop.TheUnit.Assume.*Fact)
      continue;
    llvm::SaveAndRestore Supposed(Shop.TheUnit.Assume.*Fact, true);
    if (StringRef Gain = formWithoutFrames(Cycle); !Gain.empty())
      Found.Notes.push_back(
          {Found.Members[0].Where,
           ("with --assume=" + Twine(Name) + " it would " + Gain).str()});
  }
}

static void rewriteFunctions(const Group &G, Job &J, Finding &Found) {
  Workshop &Shop = J.Shop;
  Recursion Cycle(G, Shop.TheUnit, J.Outcome);
  bool Possible = !J.Outcome.refused();
  if (Possible && !preparePastedNames(Cycle, J, Found))
    chooseForm(Cycle, J);
  prepareLocalNames(Cycle, J, Found);
  if (!J.Outcome.refused() && !J.Macros.empty())
    prepareMacros(J, Found);
  if (Possible && Found.Preparation.empty() && Cycle.isSelfContained() &&
      J.Result.Shape == Form::Frames && !Shop.Wanted.Forced &&
      formWithoutFrames(Cycle).empty())
    noteAssumptions(Cycle, Shop, Found);
}

void rewrite(const Group &G, Workshop &Shop, Finding &Found) {
  Job J(Shop);
  if (runsThroughDestructor(G))
    rewriteDestructors(G, J, Found);
  else if (isCopyConstructorAlone(G))
    rewriteCopyConstructor(G, J);
  else if (!prepareTryBlocks(G, J, Found) && !prepareLambdas(G, J, Found))
    rewriteFunctions(G, J, Found);
  checkMacrosOverEdits(G, J);
  if (const std::optional<Refusal> &Why = J.Outcome.refusal()) {
    Found.Declined = {positionOf(Why->Where.isValid()
                                     ? Why->Where
                                     : G.Patterns[0]->getLocation(),
                                 J.sources()),
                      Why->Reason};
    Found.Advice = Why->Advice;
  } else {
    Found.Rewrite = std::move(J.Result);
  }
}

} // namespace clang::unrecurse
