// Conditionals and macros that give a function another signature or another
// structure in another configuration.
#ifndef UNRECURSE_MATCHERS_LEGALITY_VARYINGSYNTAX_H
#define UNRECURSE_MATCHERS_LEGALITY_VARYINGSYNTAX_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/BodyText.h"

namespace clang::unrecurse {

/// Refuses if the parameters, a recursive call or the end of a loop may differ.
void checkVaryingSyntax(const Function &F, Verdict &Outcome);

/// Whether \p F is noexcept in this configuration or in another.
bool mayBeNoexcept(const Function &F);

} // namespace clang::unrecurse

#endif
