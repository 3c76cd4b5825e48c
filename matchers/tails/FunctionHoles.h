// Recognises a call of a list builder that only passes one argument along, to
// the end of its result.
//
//   return append(row->cells, f(row->below));
//
// becomes
//
//   *hole = append(row->cells, nullptr);
//   while (*hole)
//     hole = &(*hole)->tail;
//
// Right if the builder would be a tail-filling loop over one link, ends with
// that argument on every path, and does nothing that the call could notice.
#ifndef UNRECURSE_MATCHERS_TAILS_FUNCTIONHOLES_H
#define UNRECURSE_MATCHERS_TAILS_FUNCTIONHOLES_H

#include "matchers/tails/PostCallOp.h"

namespace clang::unrecurse {

/// Argument \p Hole of \p E leads to the recursive call. \p Later is what the
/// source does to the other arguments after that call.
std::optional<PostCallOp> matchFunctionHole(const Expr *E, size_t Hole,
                                            Effects Later,
                                            const CallContext &In);

} // namespace clang::unrecurse

#endif
