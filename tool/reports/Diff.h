// Fixes as a unified diff.
#ifndef UNRECURSE_TOOL_REPORTS_DIFF_H
#define UNRECURSE_TOOL_REPORTS_DIFF_H

#include "tool/engine/Proposal.h"
#include "tool/engine/Sources.h"

namespace clang::unrecurse::tool {

/// Paths are relative to the working directory if all files lie under it.
/// Otherwise \p Notices is told where to apply the patch.
void printDiff(ArrayRef<const Proposal *> Fixes, const Sources &Files,
               raw_ostream &Out, raw_ostream &Notices);

} // namespace clang::unrecurse::tool

#endif
