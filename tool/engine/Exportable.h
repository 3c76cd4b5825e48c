// Edits that survive export as YAML. LLVM's writer cuts a text short at the
// first byte that is not UTF-8, such as one of a Latin-1 comment.
#ifndef UNRECURSE_TOOL_ENGINE_EXPORTABLE_H
#define UNRECURSE_TOOL_ENGINE_EXPORTABLE_H

#include "tool/engine/Proposal.h"
#include "tool/engine/Sources.h"

namespace clang::unrecurse::tool {

/// The edits of \p Fixes by their owners. Where it can be done, each is split
/// so that such bytes stay in the file instead of being written anew. \p Trim
/// leaves out the lines at both ends that do not change.
std::map<const Proposal *, std::vector<Edit>>
exportableEdits(ArrayRef<const Proposal *> Fixes, const Sources &Files,
                bool Trim);

/// Withholds the fixes for which it cannot be done.
void withholdUnexportable(MutableArrayRef<Proposal> All, const Sources &Files);

} // namespace clang::unrecurse::tool

#endif
