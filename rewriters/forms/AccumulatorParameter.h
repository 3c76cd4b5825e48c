// The form accumulator-parameter.
#ifndef UNRECURSE_REWRITERS_FORMS_ACCUMULATORPARAMETER_H
#define UNRECURSE_REWRITERS_FORMS_ACCUMULATORPARAMETER_H

#include "matchers/legality/Recursion.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Returns whether the function can take this form.
bool tryAccumulatorParameter(const Recursion &Cycle, RewriteContext &RC);

} // namespace clang::unrecurse

#endif
