// The form frames, for a function that calls only itself.
#ifndef UNRECURSE_REWRITERS_FORMS_FRAMES_FRAMES_H
#define UNRECURSE_REWRITERS_FORMS_FRAMES_FRAMES_H

#include "matchers/lowering/Plan.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// For plans whose values can all be copied about.
void writeSpilledFrames(RewriteContext &RC, const Plan &P,
                        const Effects &CalleeEffects);

/// For plans with pinned values.
void writeResidentFrames(RewriteContext &RC, const Plan &P);

} // namespace clang::unrecurse

#endif
