// A declaration that moves to the top of its function must not capture names
// outside its own scope. Where it would, it is renamed or the names qualified.
#ifndef UNRECURSE_REWRITERS_TEXT_LOCALNAMES_H
#define UNRECURSE_REWRITERS_TEXT_LOCALNAMES_H

#include "matchers/Recursion.h"
#include "matchers/steps/Plan.h"
#include "rewriters/Job.h"

namespace clang::unrecurse {

/// Refuses if \p Declaration would mean something else at the top, or change
/// the meaning of other code.
void checkHoisting(const DeclStmt *Declaration, const Plan &P, Job &J);

/// If that is why \p J has refused, gives \p Found edits that end the conflict.
void prepareLocalNames(const Recursion &Cycle, Job &J, Finding &Found);

} // namespace clang::unrecurse

#endif
