// The plans that a function can be given.
#ifndef UNRECURSE_MATCHERS_LOWERING_PLANNING_H
#define UNRECURSE_MATCHERS_LOWERING_PLANNING_H

#include "matchers/legality/Recursion.h"
#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// A plain loop; null if some call needs a frame.
std::unique_ptr<Plan> planLoop(const Recursion &Cycle, Verdict &Outcome);

/// As planLoop(), for calls that stay calls; null if they cannot be made sure
/// tail calls.
std::unique_ptr<Plan> planTailRecursion(const Recursion &Cycle,
                                        Verdict &Outcome);

/// One function of a group that shares its parameters; null unless all its
/// calls are tail calls.
std::unique_ptr<Plan> planMutualTails(const Function &F, const Recursion &Cycle,
                                      Verdict &Outcome);

/// Whether planLoop() would find one under the assumptions of the moment.
bool wouldBeLoop(const Recursion &Cycle);

/// With \p Forced, there is a frame even if all calls are tail calls.
std::unique_ptr<Plan> planFrames(const Function &F, const Recursion &Cycle,
                                 Runner RunBy, bool Forced, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
