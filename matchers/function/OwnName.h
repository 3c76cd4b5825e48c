// Where a function's body asks for the name of the function that it stands in.
#ifndef UNRECURSE_MATCHERS_FUNCTION_OWNNAME_H
#define UNRECURSE_MATCHERS_FUNCTION_OWNNAME_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// Whether \p Root evaluates the name of the enclosing function. The message of
/// `assert` does not count.
bool yieldsOwnName(const Stmt *Root, const ASTContext &Ctx);

/// A place that would get another name if the body of \p F moved to another
/// function; invalid if there is none.
SourceLocation findUseOfOwnName(const Function &F);

} // namespace clang::unrecurse

#endif
