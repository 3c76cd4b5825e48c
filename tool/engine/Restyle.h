// Makes the changed lines of fixes follow the project's .clang-format.
#ifndef UNRECURSE_TOOL_ENGINE_RESTYLE_H
#define UNRECURSE_TOOL_ENGINE_RESTYLE_H

#include "tool/engine/Proposal.h"
#include "tool/engine/Sources.h"

namespace clang::unrecurse::tool {

/// Changes only the text of the edits, and only in files that a style applies
/// to. Returns a message for each style that cannot be read.
std::set<std::string> restyle(ArrayRef<Proposal *> Fixes, const Sources &Files);

} // namespace clang::unrecurse::tool

#endif
