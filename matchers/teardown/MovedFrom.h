// Which members a loop can end ahead of their node, by moving their value out.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_MOVEDFROM_H
#define UNRECURSE_MATCHERS_TEARDOWN_MOVEDFROM_H

#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

/// Whether a move that cannot fail leaves a \p T whose end has no effects.
bool canDestroyByMove(QualType T, const TeardownContext &S);

} // namespace clang::unrecurse

#endif
