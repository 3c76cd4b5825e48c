// Whether the body of a function can be written at a later place.
#ifndef UNRECURSE_REWRITERS_EDIT_RELOCATION_H
#define UNRECURSE_REWRITERS_EDIT_RELOCATION_H

#include "matchers/lowering/Plan.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Whether its words mean at \p Later, in the same scope, what they mean where
/// they stand: no macro changes in between, and nothing is declared that they
/// could name.
bool meansTheSameAt(const Plan &P, SourceLocation Later, RewriteContext &RC);

/// Whether \p Host declares a name that the text of \p Guest uses, other than
/// for its parameters, which can be renamed.
bool hidesNamesOf(const Plan &Guest, const FunctionDecl *Host);

} // namespace clang::unrecurse

#endif
