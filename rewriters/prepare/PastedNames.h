// Variables whose names a macro makes from `__LINE__` or `__COUNTER__`. Such a
// macro gives another name once it stands elsewhere, so the name is written
// out.
#ifndef UNRECURSE_REWRITERS_PREPARE_PASTEDNAMES_H
#define UNRECURSE_REWRITERS_PREPARE_PASTEDNAMES_H

#include "matchers/legality/Recursion.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// True if \p Found got edits that write such names out. Where a name is only a
/// part of what a macro writes, asks for that macro to be expanded instead.
bool preparePastedNames(const Recursion &Cycle, RewriteContext &RC,
                        Finding &Found);

} // namespace clang::unrecurse

#endif
