// Merges steps until only those remain that a call or a loop comes back to, and
// restores the nesting that a person would write.
#ifndef UNRECURSE_MATCHERS_LOWERING_SIMPLIFY_H
#define UNRECURSE_MATCHERS_LOWERING_SIMPLIFY_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

void simplify(Plan &P);

} // namespace clang::unrecurse

#endif
