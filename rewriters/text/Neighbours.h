// Edits in front of a function's declaration.
#ifndef UNRECURSE_REWRITERS_TEXT_NEIGHBOURS_H
#define UNRECURSE_REWRITERS_TEXT_NEIGHBOURS_H

#include "rewriters/Job.h"

namespace clang::unrecurse {

/// Where the declaration \p F begins, with its template head and attributes.
SourceLocation startOf(const FunctionDecl *F, const Job &J);

/// Puts \p Lines above \p F and its comments.
void insertAbove(const FunctionDecl *F, StringRef Lines, const Layout &Style,
                 Job &J);

void markAsUnused(const FunctionDecl *F, Job &J);

} // namespace clang::unrecurse

#endif
