// Half of the calls in a walk over a binary tree only meet its null test.
// Making that test before the call saves their frames.
//
//   left = height(t->left);     ->    left = t->left ? height(t->left) : 0;
//
// Right if the function begins by returning a constant for a null pointer, and
// the arguments have no effects.
#ifndef UNRECURSE_MATCHERS_LOWERING_EARLYNULLTESTS_H
#define UNRECURSE_MATCHERS_LOWERING_EARLYNULLTESTS_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// For a function that runs its own steps.
void addEarlyNullTests(Plan &P);

} // namespace clang::unrecurse

#endif
