// Puts braces round a function-try-block, which makes it an ordinary body.
#ifndef UNRECURSE_REWRITERS_TEXT_TRYBLOCKS_H
#define UNRECURSE_REWRITERS_TEXT_TRYBLOCKS_H

#include "rewriters/Job.h"

namespace clang::unrecurse {

/// Returns whether it has given \p Found edits that prepare it for a rewrite.
bool prepareTryBlocks(const Group &G, Job &J, Finding &Found);

} // namespace clang::unrecurse

#endif
