// The form frames, for a function that calls only itself.
#ifndef UNRECURSE_REWRITERS_FORMS_FRAMES_H
#define UNRECURSE_REWRITERS_FORMS_FRAMES_H

#include "matchers/steps/Plan.h"
#include "rewriters/Job.h"

namespace clang::unrecurse {

/// For plans whose values can all be copied about.
void writeSavedFrames(Job &J, const Plan &P, const Effects &Deeper);

/// For plans with pinned values.
void writeResidentFrames(Job &J, const Plan &P);

} // namespace clang::unrecurse

#endif
