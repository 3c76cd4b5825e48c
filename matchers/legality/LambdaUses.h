// Finds a lambda that is on a cycle with the function that contains it, and
// that can be inlined wherever it is used.
#ifndef UNRECURSE_MATCHERS_LEGALITY_LAMBDAUSES_H
#define UNRECURSE_MATCHERS_LEGALITY_LAMBDAUSES_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

struct LambdaUse {
  const CallExpr *Call;
  /// for_each, any_of, all_of or none_of; empty for a plain call.
  StringRef Algorithm;
  /// The arguments of the lambda, or the two ends of the range.
  SmallVector<const Expr *, 4> Arguments;
};

struct InlinableLambda {
  const LambdaExpr *Lambda = nullptr;
  const FunctionDecl *Owner = nullptr;
  /// The declaration of the variable that holds it, if there is one.
  const DeclStmt *Declaration = nullptr;
  SmallVector<LambdaUse, 2> Uses;
  SmallVector<const ReturnStmt *, 2> Returns;
};

/// All such lambdas of \p G that have no other inside them.
std::vector<InlinableLambda> findInlinableLambdas(const Group &G,
                                                  Unit &TheUnit);

} // namespace clang::unrecurse

#endif
