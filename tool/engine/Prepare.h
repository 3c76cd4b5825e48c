// Turns what one analysis found into proposals for the original text. Some
// groups need more parses for that: those that must be prepared first, and
// those with another recursive group inside.
#ifndef UNRECURSE_TOOL_ENGINE_PREPARE_H
#define UNRECURSE_TOOL_ENGINE_PREPARE_H

#include "tool/engine/Parser.h"
#include "tool/engine/Proposal.h"

namespace clang::unrecurse::tool {

/// \p Judge may silence a proposal, or withhold its rewrite, before that
/// becomes part of another.
std::vector<Proposal> propose(std::vector<Finding> Findings,
                              const Settings &Wanted, const Parser &Unit,
                              const Sources &Files,
                              llvm::function_ref<void(Proposal &)> Judge);

} // namespace clang::unrecurse::tool

#endif
