// Puts fixes on the disk: all of them, or none.
#ifndef UNRECURSE_TOOL_PROJECT_WRITING_H
#define UNRECURSE_TOOL_PROJECT_WRITING_H

#include "tool/engine/Proposal.h"
#include "tool/engine/Sources.h"
#include "llvm/Support/Error.h"

namespace clang::unrecurse::tool {

/// Withholds the fixes for files that are read-only or have changed since they
/// were read. Returns a message for each such file.
std::vector<std::string> withholdUnwritable(MutableArrayRef<Proposal> All,
                                            const Sources &Files);

/// Replaces or creates all \p Texts, keeping modes and owners. On failure no
/// file has changed.
llvm::Error writeFiles(const FileTexts &Texts);

} // namespace clang::unrecurse::tool

#endif
