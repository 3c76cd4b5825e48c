// Parses the edited text in memory: it must compile, and the cycles be gone.
#ifndef UNRECURSE_TOOL_ENGINE_RECHECK_H
#define UNRECURSE_TOOL_ENGINE_RECHECK_H

#include "tool/engine/Parser.h"
#include "tool/engine/Proposal.h"

namespace clang::unrecurse::tool {

struct Fault {
  const Proposal *Guilty;
  std::string Symptom;
};

/// The fixes without which the rest of \p Fixes pass in \p Unit. One parse is
/// enough if all do.
std::vector<Fault> recheck(std::vector<const Proposal *> Fixes,
                           const Parser &Unit, const Sources &Files);

} // namespace clang::unrecurse::tool

#endif
