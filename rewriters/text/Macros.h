// Expands single macro uses in the text, where one hides what must be
// rewritten.
#ifndef UNRECURSE_REWRITERS_TEXT_MACROS_H
#define UNRECURSE_REWRITERS_TEXT_MACROS_H

#include "rewriters/Job.h"

namespace clang::unrecurse {

/// Asks for the expansion of the macros that decide whether, or how often, a
/// recursive call of \p F is made.
void expandMacrosRoundCalls(const Function &F, Job &J);

/// Gives \p Found the edits that expand J.Macros by one level, or refuses.
void prepareMacros(Job &J, Finding &Found);

} // namespace clang::unrecurse

#endif
