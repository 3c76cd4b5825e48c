// What only stands in the way of frames.
#ifndef UNRECURSE_MATCHERS_LEGALITY_FRAMEOBSTACLES_H
#define UNRECURSE_MATCHERS_LEGALITY_FRAMEOBSTACLES_H

#include "matchers/legality/Recursion.h"

namespace clang::unrecurse {

/// Refuses if the variables or the result of \p F cannot live in frames.
void checkForFrames(const Function &F, Verdict &Outcome);

/// Refuses if a driver cannot run the frames of \p Cycle.
void checkForDriver(const Recursion &Cycle, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
