// Whether a use of a constant would mean something else if the constant were a
// variable, as it is once a rewrite assigns to it.
#ifndef UNRECURSE_MATCHERS_FUNCTION_CONSTNESS_H
#define UNRECURSE_MATCHERS_FUNCTION_CONSTNESS_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// Whether the `const` of \p Use may choose an overload or be deduced.
bool dependsOnConst(const DeclRefExpr *Use, const Function &F);

/// The outermost of `E`, `E.a`, `E.a.b` and so on that is written around \p E.
const Expr *withFields(const Expr *E, const Function &F);

} // namespace clang::unrecurse

#endif
