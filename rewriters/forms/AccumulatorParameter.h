// The form accumulator-parameter.
#ifndef UNRECURSE_REWRITERS_FORMS_ACCUMULATORPARAMETER_H
#define UNRECURSE_REWRITERS_FORMS_ACCUMULATORPARAMETER_H

#include "matchers/Recursion.h"
#include "rewriters/Job.h"

namespace clang::unrecurse {

/// Returns whether the function can take this form.
bool tryAccumulatorParameter(const Recursion &Cycle, Job &J);

} // namespace clang::unrecurse

#endif
