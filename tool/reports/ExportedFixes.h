// The YAML that clang-tidy exports and clang-apply-replacements takes.
#ifndef UNRECURSE_TOOL_REPORTS_EXPORTEDFIXES_H
#define UNRECURSE_TOOL_REPORTS_EXPORTEDFIXES_H

#include "tool/engine/Proposal.h"
#include "tool/engine/Sources.h"
#include "llvm/Support/Error.h"

namespace clang::unrecurse::tool {

Expected<std::string> exportedFixes(ArrayRef<Proposal> All,
                                    const Sources &Files);

} // namespace clang::unrecurse::tool

#endif
