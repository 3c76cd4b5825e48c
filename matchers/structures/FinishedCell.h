// Finds a node whose memory can hold the frame of the call that makes it.
#ifndef UNRECURSE_MATCHERS_STRUCTURES_FINISHEDCELL_H
#define UNRECURSE_MATCHERS_STRUCTURES_FINISHEDCELL_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// The node that a call makes after its one recursive call has returned, or
/// null. It must be made exactly once, by the global `new`, and be no smaller
/// than the frame, and nothing may throw while frames are pending.
const CXXNewExpr *findNodeToHoldFrame(const Plan &P,
                                      const Effects &CalleeEffects);

/// If a call saves only a new node, and its result goes into a link of that
/// before anything reads the link: that link, which can chain the waiting
/// nodes. Null otherwise.
const FieldDecl *findLinkToHoldFrame(const Plan &P);

} // namespace clang::unrecurse

#endif
