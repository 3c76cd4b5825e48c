// Finds calls in which the list that one function builds goes straight into
// another, which only reads it from the front: `sum(upto(1, n))`.
//
// The two can take turns, cell by cell, if neither has any other effect.
#ifndef UNRECURSE_MATCHERS_STRUCTURES_FUSION_H
#define UNRECURSE_MATCHERS_STRUCTURES_FUSION_H

#include "matchers/legality/Recursion.h"
#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// The calls of one pair of functions in one file.
struct CallPairs {
  const Group *Builder, *Consumer;
  /// The consumer's parameter that takes the list.
  unsigned List;
  /// The consumer's calls, in source order, and the function of the first.
  SmallVector<const CallExpr *, 2> Calls;
  const FunctionDecl *FirstCaller;
  /// Those of the two that may be left without a caller.
  SmallVector<const FunctionDecl *, 2> Unused;
};

std::vector<CallPairs> findCallPairs(Unit &TheUnit);

struct Fusion {
  std::unique_ptr<Plan> Builder, Consumer;
  const CXXNewExpr *Cell;
  /// Where the consumer reads a field of the cell.
  SmallVector<const MemberExpr *, 2> Reads;
};

std::optional<Fusion> planFusion(const Recursion &Builder,
                                 const Recursion &Consumer, unsigned List);

} // namespace clang::unrecurse

#endif
