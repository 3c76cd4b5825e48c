// Builds the plan of a function for each kind of rewrite. If the Verdict holds
// a refusal afterwards, the plan is unfinished and must not be written.
#ifndef UNRECURSE_MATCHERS_PASSES_PLANNING_H
#define UNRECURSE_MATCHERS_PASSES_PLANNING_H

#include "matchers/legality/Recursion.h"
#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// Plans a loop without frames. Returns null if some call needs a frame.
std::unique_ptr<Plan> planLoop(const Recursion &Cycle, Verdict &Outcome);

/// Like planLoop(), but the tail calls remain calls. Returns null if a compiler
/// could not guarantee to eliminate them.
std::unique_ptr<Plan> planTailRecursion(const Recursion &Cycle,
                                        Verdict &Outcome);

/// Plans one function of a group that shares a loop and its parameters. Returns
/// null unless all its calls are tail calls.
std::unique_ptr<Plan> planMutualTails(const Function &F, const Recursion &Cycle,
                                      Verdict &Outcome);

/// Whether planLoop() would return a plan under the current assumptions.
bool wouldBeLoop(const Recursion &Cycle);

/// Plans a self-contained function with as few kinds of continuation as can be
/// had, which may be none. Returns null if only planFrames() will do.
std::unique_ptr<Plan> planSimplified(const Recursion &Cycle);

/// Whether \p P is not null, and needs at most one kind of frame and no switch.
bool isWorklist(const std::unique_ptr<Plan> &P);

/// What the user could remove for planSimplified() to do better, if anything.
/// The Reason is the subject of a sentence.
std::optional<Refusal> findObstacleToSimplifying(const Recursion &Cycle);

/// Plans a function with frames. With \p Forced, it gets them even if all its
/// calls are tail calls.
std::unique_ptr<Plan> planFrames(const Function &F, const Recursion &Cycle,
                                 Runner RunBy, bool Forced, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
