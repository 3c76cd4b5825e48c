// Recognises the steps that merge into an accumulator.
//
//   return c->head + sum(c->tail);   ->   total += c->head; c = c->tail;
//
// Right if the operation is associative in the result's type, and an operand
// that the source evaluates after the call cannot tell the difference.
#ifndef UNRECURSE_MATCHERS_TAILS_ACCUMULATORS_H
#define UNRECURSE_MATCHERS_TAILS_ACCUMULATORS_H

#include "matchers/tails/PostCallOp.h"

namespace clang::unrecurse {

std::optional<PostCallOp> matchAccumulator(const Expr *E,
                                           const CallContext &In);

/// Whether a \p T has all the bits of an integer result of \p F.
bool isWideInteger(QualType T, const Function &F);

bool isNeverNegative(const Expr *E);

} // namespace clang::unrecurse

#endif
