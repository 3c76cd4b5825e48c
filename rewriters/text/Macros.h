// Expands single macro uses in the text, where one hides what must be
// rewritten.
#ifndef UNRECURSE_REWRITERS_TEXT_MACROS_H
#define UNRECURSE_REWRITERS_TEXT_MACROS_H

#include "rewriters/Job.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse {

/// Asks for the expansion of the macros that decide whether, or how often, a
/// recursive call of \p F is made.
void expandMacrosRoundCalls(const Function &F, Job &J);

/// The identifiers in \p Text, and in the macros that it leads to at \p Where.
/// Parameters of macros, and names after `.`, `->` or `::`, do not count.
llvm::StringSet<> wordsBehind(StringRef Text, SourceLocation Where,
                              Preprocessor &PP);

/// Gives \p Found the edits that expand J.Macros by one level, or refuses.
void prepareMacros(Job &J, Finding &Found);

} // namespace clang::unrecurse

#endif
