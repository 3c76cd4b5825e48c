// Replaces the jumps between steps by what a structured program has: `break`,
// `continue`, and falling off the end of a block. Each function changes nothing
// if it returns false.
#ifndef UNRECURSE_MATCHERS_PASSES_JUMPS_H
#define UNRECURSE_MATCHERS_PASSES_JUMPS_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

unsigned countJumps(OpRange Ops, const Step *To);

/// Makes a Loop of \p S, if it jumps to itself and to at most one other step.
bool makeLoop(Step &S, const Plan &P);

/// Puts the operations of \p Inner into \p Outer, which has all jumps to it.
bool placeStep(Step &Inner, Step &Outer, const Plan &P);

} // namespace clang::unrecurse

#endif
