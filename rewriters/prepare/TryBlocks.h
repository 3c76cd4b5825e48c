// Puts braces round a function-try-block, which makes it an ordinary body.
#ifndef UNRECURSE_REWRITERS_PREPARE_TRYBLOCKS_H
#define UNRECURSE_REWRITERS_PREPARE_TRYBLOCKS_H

#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Returns whether it has given \p Found edits that prepare it for a rewrite.
bool prepareTryBlocks(const Group &G, RewriteContext &RC, Finding &Found);

} // namespace clang::unrecurse

#endif
