// The form tail-call, for functions that call each other.
#ifndef UNRECURSE_REWRITERS_FORMS_SHAREDLOOP_H
#define UNRECURSE_REWRITERS_FORMS_SHAREDLOOP_H

#include "matchers/Recursion.h"
#include "rewriters/Job.h"

namespace clang::unrecurse {

/// Returns whether the group can take this form.
bool trySharedLoop(const Recursion &Cycle, Job &J);

} // namespace clang::unrecurse

#endif
