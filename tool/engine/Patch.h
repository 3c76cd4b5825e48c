// Puts several fixes together, with the one prelude that each file needs.
#ifndef UNRECURSE_TOOL_ENGINE_PATCH_H
#define UNRECURSE_TOOL_ENGINE_PATCH_H

#include "tool/engine/Edits.h"
#include "tool/engine/Proposal.h"
#include "tool/engine/Sources.h"

namespace clang::unrecurse::tool {

struct OwnedEdit : Edit {
  const Proposal *Owner = nullptr;
};

/// The edits of \p Fixes in order, no two at one offset. A file's prelude
/// belongs to the first fix that needs one there.
std::vector<OwnedEdit> ownedEditsOf(ArrayRef<const Proposal *> Fixes,
                                    const Sources &Files);

std::vector<Edit> editsOf(ArrayRef<const Proposal *> Fixes,
                          const Sources &Files);

/// The keys of the groups whose rewrites others of \p Fixes contain.
std::set<std::string> absorbedBy(ArrayRef<const Proposal *> Fixes);

/// The pairs of \p Fixes that change the same text, the one that starts first
/// in front. A fix that another has absorbed does not count.
std::vector<std::pair<Proposal *, Proposal *>>
findOverlaps(ArrayRef<Proposal *> Fixes);

/// Withholds fixes until none overlap.
void withholdOverlaps(MutableArrayRef<Proposal> All);

} // namespace clang::unrecurse::tool

#endif
