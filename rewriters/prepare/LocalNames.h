// A declaration that moves to the top of its function must not capture names
// outside its own scope. Where it would, it is renamed or the names qualified.
#ifndef UNRECURSE_REWRITERS_PREPARE_LOCALNAMES_H
#define UNRECURSE_REWRITERS_PREPARE_LOCALNAMES_H

#include "matchers/legality/Recursion.h"
#include "matchers/lowering/Plan.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Refuses if \p Declaration would mean something else at the top, or change
/// the meaning of other code.
void checkHoisting(const DeclStmt *Declaration, const Plan &P,
                   RewriteContext &RC);

/// If that is why \p RC has refused, gives \p Found edits that end the
/// conflict.
void prepareLocalNames(const Recursion &Cycle, RewriteContext &RC,
                       Finding &Found);

} // namespace clang::unrecurse

#endif
