// The file that --support-header names.
#ifndef UNRECURSE_TOOL_ENGINE_SUPPORTHEADER_H
#define UNRECURSE_TOOL_ENGINE_SUPPORTHEADER_H

#include "tool/engine/Proposal.h"
#include "tool/engine/Sources.h"
#include "llvm/Support/Error.h"

namespace clang::unrecurse::tool {

/// Fails if \p Path holds anything but a support header that new code can use.
llvm::Error checkSupportHeader(StringRef Path);

/// Whether \p Path holds such a one, with either kind of line end.
bool isCurrentSupportHeader(StringRef Path);

/// The support headers that \p Fixes include, with the text they must have.
FileTexts supportHeadersOf(ArrayRef<const Proposal *> Fixes);

/// Those of them that are missing.
FileTexts supportHeadersToWrite(ArrayRef<const Proposal *> Fixes);

} // namespace clang::unrecurse::tool

#endif
