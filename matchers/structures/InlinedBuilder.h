// For `append(cells, f(rest))`, finds out whether the loop of `append` can be
// inlined in that of `f`. Then nothing has to search the new list for its last
// link.
#ifndef UNRECURSE_MATCHERS_STRUCTURES_INLINEDBUILDER_H
#define UNRECURSE_MATCHERS_STRUCTURES_INLINEDBUILDER_H

#include "matchers/legality/Recursion.h"
#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

struct InlinedBuilder {
  std::unique_ptr<Recursion> Cycle;
  std::unique_ptr<Plan> Loop;
  const CallExpr *Call;
  /// The parameter that the builder's list ends with.
  const ParmVarDecl *End;
};

/// \p Chain is a post-call operation of the loop \p Caller.
std::optional<InlinedBuilder> findInlinedBuilder(const PostCallOp &Chain,
                                                 const Plan &Caller);

} // namespace clang::unrecurse

#endif
