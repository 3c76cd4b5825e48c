// The user's macros that are named like a word of the text that a fix writes.
#ifndef UNRECURSE_REWRITERS_CONTEXT_MACROCLASHES_H
#define UNRECURSE_REWRITERS_CONTEXT_MACROCLASHES_H

#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Those at \p Where that are named like a word of the support code.
std::set<std::string> macrosOverSupport(SourceLocation Where,
                                        const RewriteContext &RC);

/// Refuses if a macro would replace the name of a member in the edits of \p RC,
/// where the functions of \p G do not use it so themselves.
void checkMacrosOverEdits(const Group &G, RewriteContext &RC);

} // namespace clang::unrecurse

#endif
