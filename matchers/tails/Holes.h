// Recognises a node that is made round a recursive call and only stores its
// result.
//
//   return new Cell{x, f(rest)};   ->   *hole = new Cell{x, nullptr};
//                                       hole = &(*hole)->tail;
//
// Right if making the node neither looks at that value nor does anything that
// the call could notice.
#ifndef UNRECURSE_MATCHERS_TAILS_HOLES_H
#define UNRECURSE_MATCHERS_TAILS_HOLES_H

#include "matchers/tails/PostCallOp.h"

namespace clang::unrecurse {

std::optional<PostCallOp> matchHole(const Expr *E, const CallContext &In);

/// Whether `delete` undoes the making of the node \p E, and does no more.
bool isUndoneByDelete(const Expr *E, const Function &F);

} // namespace clang::unrecurse

#endif
