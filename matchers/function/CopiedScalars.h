// Finds the scalars that a function takes by `const &` only to read them, and
// that a rewrite can therefore treat as values.
//
//   long steps(const long &n) {       long steps(const long &firstN) {
//     return n ? steps(n - 1) : 0;      long n = firstN;
//   }                                   while (n) ...
//
// Without the copy, each call would keep the temporary that it has bound.
#ifndef UNRECURSE_MATCHERS_FUNCTION_COPIEDSCALARS_H
#define UNRECURSE_MATCHERS_FUNCTION_COPIEDSCALARS_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// The parameters of \p F that are references in its head, and values in its
/// plan. Only a self-contained function that runs its own loop has any.
SmallVector<const ParmVarDecl *, 2> copiedScalars(const Function &F);

/// Whether the bare \p E is an argument for one of those.
bool isCopiedArgument(const Expr *E, const Function &F);

} // namespace clang::unrecurse

#endif
