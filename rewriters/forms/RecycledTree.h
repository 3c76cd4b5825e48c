// The form recycle, for a builder of trees.
#ifndef UNRECURSE_REWRITERS_FORMS_RECYCLEDTREE_H
#define UNRECURSE_REWRITERS_FORMS_RECYCLEDTREE_H

#include "matchers/Recursion.h"
#include "rewriters/Job.h"

namespace clang::unrecurse {

/// Returns whether the function is of that kind.
bool tryRecycledTree(const Recursion &Cycle, Job &J);

} // namespace clang::unrecurse

#endif
