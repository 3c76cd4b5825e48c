// The form fusion, which rewrites pairs of calls rather than a recursive group.
#ifndef UNRECURSE_REWRITERS_FORMS_FUSION_H
#define UNRECURSE_REWRITERS_FORMS_FUSION_H

#include "matchers/structures/Fusion.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// None if the pair cannot be fused.
std::optional<Fix> fuse(const CallPairs &Pairs, TUContext &TU);

} // namespace clang::unrecurse

#endif
