// Conditionals and macros that give a function another signature or another
// structure in another configuration.
#ifndef UNRECURSE_MATCHERS_LEGALITY_VARYINGSYNTAX_H
#define UNRECURSE_MATCHERS_LEGALITY_VARYINGSYNTAX_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/BodyText.h"

namespace clang::unrecurse {

/// Refuses if the parameters, a recursive call or the end of a loop may differ.
void checkVaryingSyntax(const Function &F, Verdict &Outcome);

/// In this configuration or another.
bool mayBeNoexcept(const Function &F);

/// Whether \p Code is a part of a statement, such as `if (x)`, `else ...` or
/// `try {`, whose other parts a rewrite would change.
bool governsRewrittenCode(const UnseenCode &Code, const Function &F,
                          const BodyText &Body);

/// Whether the jumps of \p Code stay inside a loop or `switch` that is kept.
bool jumpsWithinKeptCode(const UnseenCode &Code, const Function &F,
                         const BodyText &Body);

/// Whether \p Code declares only scalars that no later code can reach.
bool declaresOnlyOwnScalars(const UnseenCode &Code, const Function &F,
                            const BodyText &Body);

} // namespace clang::unrecurse

#endif
