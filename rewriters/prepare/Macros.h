// Expands single macro uses in the text, where one hides what must be
// rewritten.
#ifndef UNRECURSE_REWRITERS_PREPARE_MACROS_H
#define UNRECURSE_REWRITERS_PREPARE_MACROS_H

#include "rewriters/context/RewriteContext.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse {

/// Asks for the expansion of the macros that decide whether, or how often, a
/// recursive call of \p F is made.
void expandMacrosRoundCalls(const Function &F, RewriteContext &RC);

/// The identifiers in \p Text, and in the macros that it leads to at \p Where.
/// Parameters of macros, and names after `.`, `->` or `::`, do not count.
llvm::StringSet<> wordsBehind(StringRef Text, SourceLocation Where,
                              Preprocessor &PP);

/// Gives \p Found the edits that expand RC.Macros by one level, or refuses.
void prepareMacros(RewriteContext &RC, Finding &Found);

} // namespace clang::unrecurse

#endif
