// The form teardown, for a function that only frees a structure.
#ifndef UNRECURSE_REWRITERS_FORMS_TEARDOWN_FREEFUNCTION_H
#define UNRECURSE_REWRITERS_FORMS_TEARDOWN_FREEFUNCTION_H

#include "matchers/function/Function.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Returns whether the function is of that kind.
bool tryFreeFunction(const Function &F, RewriteContext &RC);

} // namespace clang::unrecurse

#endif
