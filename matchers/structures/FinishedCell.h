// Finds the node that a call makes after its one recursive call has returned,
// if its memory can hold the frame until then.
//
// It can if the node is made exactly once, by the global `new`, is no smaller
// than the frame, and nothing throws while frames are pending.
#ifndef UNRECURSE_MATCHERS_STRUCTURES_FINISHEDCELL_H
#define UNRECURSE_MATCHERS_STRUCTURES_FINISHEDCELL_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// \p P has two steps: the one that calls, and the one that the call returns
/// to. Null if there is no such node.
const CXXNewExpr *findNodeToHoldFrame(const Plan &P,
                                      const Effects &CalleeEffects);

} // namespace clang::unrecurse

#endif
