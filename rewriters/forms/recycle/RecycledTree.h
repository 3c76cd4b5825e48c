// The form recycle, for a builder of trees.
#ifndef UNRECURSE_REWRITERS_FORMS_RECYCLE_RECYCLEDTREE_H
#define UNRECURSE_REWRITERS_FORMS_RECYCLE_RECYCLEDTREE_H

#include "matchers/legality/Recursion.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Returns whether the function is of that kind.
bool tryRecycledTree(const Recursion &Cycle, RewriteContext &RC);

} // namespace clang::unrecurse

#endif
