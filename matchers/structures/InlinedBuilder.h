// Finds the builders behind a function's hole whose loop can take the place of
// their call, so that nothing has to look for the end of the new list.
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

/// \p Chain is work of the loop \p Caller.
std::optional<InlinedBuilder> findInlinedBuilder(const PostCallOp &Chain,
                                                 const Plan &Caller);

} // namespace clang::unrecurse

#endif
