// If a list copy throws, a loop destroys the finished nodes whole. The
// recursion destroyed only their members, the last node's first.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_UNWINDING_H
#define UNRECURSE_MATCHERS_TEARDOWN_UNWINDING_H

#include "matchers/teardown/ListCopy.h"
#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

/// Refuses if a program could tell the two apart.
void checkUnwinding(const ListCopy &Plan, const TeardownContext &S,
                    Verdict &Outcome);

} // namespace clang::unrecurse

#endif
