// Gives nested loops the shapes that a person would write.
#ifndef UNRECURSE_MATCHERS_PASSES_LOOPSHAPES_H
#define UNRECURSE_MATCHERS_PASSES_LOOPSHAPES_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// If both branches at the end of \p Ops make the same tail call, with
/// different holes, passes its arguments once behind them.
void shareLastPass(Block &Ops, const Plan &P);

/// Moves tests into the heads of loops, and reuses frames, in Plan::Loops.
void shapeLoops(Plan &P);

} // namespace clang::unrecurse

#endif
