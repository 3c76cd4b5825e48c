// What only stands in the way of frames.
#ifndef UNRECURSE_MATCHERS_LEGALITY_FRAMEOBSTACLES_H
#define UNRECURSE_MATCHERS_LEGALITY_FRAMEOBSTACLES_H

#include "matchers/legality/Recursion.h"

namespace clang::unrecurse {

void checkForFrames(const Function &F, Verdict &Outcome);

/// For frames that a driver runs.
void checkForDriver(const Recursion &Cycle, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
