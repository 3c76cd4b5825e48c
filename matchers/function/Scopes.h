// What stands round a place in a function.
#ifndef UNRECURSE_MATCHERS_FUNCTION_SCOPES_H
#define UNRECURSE_MATCHERS_FUNCTION_SCOPES_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// The local variables that are alive at \p At, innermost first.
SmallVector<const VarDecl *, 8> localsAround(const Function &F, const Stmt *At);

/// Whether \p E is an expression statement.
bool isStatement(const Expr *E, const Function &F);
/// Whether nothing uses the value of \p E.
bool isDiscarded(const Expr *E, const Function &F);

bool isInsideTry(const Function &F, const Stmt *At);

} // namespace clang::unrecurse

#endif
