// The form fusion.
#ifndef UNRECURSE_REWRITERS_FORMS_FUSION_H
#define UNRECURSE_REWRITERS_FORMS_FUSION_H

#include "matchers/structures/Fusion.h"
#include "rewriters/Job.h"

namespace clang::unrecurse {

/// None if the pair cannot be fused.
std::optional<Fix> fuse(const CallPairs &Pairs, Workshop &Shop);

} // namespace clang::unrecurse

#endif
