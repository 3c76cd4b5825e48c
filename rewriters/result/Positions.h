// From Clang's source locations to positions that outlive the AST.
#ifndef UNRECURSE_REWRITERS_RESULT_POSITIONS_H
#define UNRECURSE_REWRITERS_RESULT_POSITIONS_H

#include "rewriters/result/Finding.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

/// Absolute, with symbolic links resolved. Empty for built-in text.
std::string pathOf(FileID File, const SourceManager &SM);

Position positionOf(SourceLocation Where, const SourceManager &SM);

} // namespace clang::unrecurse

#endif
