// The form teardown, for a function that only frees a structure.
#ifndef UNRECURSE_REWRITERS_FORMS_RELEASE_H
#define UNRECURSE_REWRITERS_FORMS_RELEASE_H

#include "matchers/Function.h"
#include "rewriters/Job.h"

namespace clang::unrecurse {

/// Returns whether the function is of that kind.
bool tryRelease(const Function &F, Job &J);

} // namespace clang::unrecurse

#endif
