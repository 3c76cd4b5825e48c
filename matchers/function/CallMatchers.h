// The AST matchers that know which calls of a function are recursive.
#ifndef UNRECURSE_MATCHERS_FUNCTION_CALLMATCHERS_H
#define UNRECURSE_MATCHERS_FUNCTION_CALLMATCHERS_H

#include "matchers/ast/Matchers.h"
#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// `f(...)`, a call from \p F to a member of its group.
inline StatementMatcher recursiveCall(const Function &F) {
  return written(
      satisfying([&F](const Stmt *S) { return F.siteAt(cast<Expr>(S)); }));
}

/// Any statement or expression that has such a call in it.
inline StatementMatcher hasRecursiveCall(const Function &F) {
  return satisfying([&F](const Stmt *S) { return F.containsSite(S); });
}

} // namespace clang::unrecurse

#endif
