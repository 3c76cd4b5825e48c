// Edits in front of a function's declaration.
#ifndef UNRECURSE_REWRITERS_EDIT_DECLARATIONEDITS_H
#define UNRECURSE_REWRITERS_EDIT_DECLARATIONEDITS_H

#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Where the declaration \p F begins, with its template head and attributes.
SourceLocation startOf(const FunctionDecl *F, const RewriteContext &RC);

/// Puts \p Lines above \p F and its comments.
void insertAbove(const FunctionDecl *F, StringRef Lines, const Layout &Style,
                 RewriteContext &RC);

/// Silences the warning about a function that has lost its callers.
void markAsUnused(const FunctionDecl *F, RewriteContext &RC);

} // namespace clang::unrecurse

#endif
