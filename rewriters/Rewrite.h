// Gives a recursive group the cheapest form that is right for it.
#ifndef UNRECURSE_REWRITERS_REWRITE_H
#define UNRECURSE_REWRITERS_REWRITE_H

#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Completes \p Found with a fix, or with the reason why there is none.
void rewrite(const Group &G, TUContext &TU, Finding &Found);

/// Adds a note for each assumption or change that would allow a cheaper form.
void noteMissedForms(const Recursion &Cycle, RewriteContext &RC);

} // namespace clang::unrecurse

#endif
