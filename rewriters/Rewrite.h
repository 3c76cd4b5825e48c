// Gives a group the cheapest form that is right for it.
#ifndef UNRECURSE_REWRITERS_REWRITE_H
#define UNRECURSE_REWRITERS_REWRITE_H

#include "matchers/Function.h"
#include "rewriters/Finding.h"

namespace clang {
class Preprocessor;
} // namespace clang

namespace clang::unrecurse {

/// Completes \p Found with a fix, or with the reason why there is none.
void rewrite(const Group &G, Unit &TheUnit, Preprocessor &PP,
             const Settings &Wanted, Finding &Found);

} // namespace clang::unrecurse

#endif
