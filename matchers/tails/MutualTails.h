// Finds whether the functions of a group can share their parameters, as the
// variables of one loop.
#ifndef UNRECURSE_MATCHERS_TAILS_MUTUALTAILS_H
#define UNRECURSE_MATCHERS_TAILS_MUTUALTAILS_H

#include "matchers/legality/Recursion.h"

namespace clang::unrecurse {

/// One parameter for each name, those of the last function first. None unless
/// the functions stand in one scope and are alike in all but their parameters,
/// and each of those is a plain value or a reference that all of them pass on.
std::optional<SmallVector<const ParmVarDecl *, 4>>
sharedParameters(const Recursion &Cycle);

} // namespace clang::unrecurse

#endif
