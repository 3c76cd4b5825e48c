// The form tail-call, for functions that call each other.
#ifndef UNRECURSE_REWRITERS_FORMS_LOOPS_SHAREDLOOP_H
#define UNRECURSE_REWRITERS_FORMS_LOOPS_SHAREDLOOP_H

#include "matchers/legality/Recursion.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Returns whether the group can take this form.
bool trySharedLoop(const Recursion &Cycle, RewriteContext &RC);

} // namespace clang::unrecurse

#endif
