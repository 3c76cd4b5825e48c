// Writes a lambda out in the function that it is on a cycle with, so that the
// function calls itself.
//
//   std::any_of(b, e, [&](Node *n) { return f(n); })
//
//   ({ bool found = false;
//      for (auto it = b, end = e; it != end; ++it) {
//        Node *n = *it;
//        if (f(n)) { found = true; goto done; }
//      }
//      done:; found; })
//
// The statement expression and its jumps are only a stage: they hold a
// recursive call, and so are taken apart into steps. Right if the lambda is
// only called, and what it captures by copy never changes.
#ifndef UNRECURSE_REWRITERS_PREPARE_INLINING_H
#define UNRECURSE_REWRITERS_PREPARE_INLINING_H

#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Returns whether it has given \p Found edits that prepare it for a rewrite.
bool prepareLambdas(const Group &G, RewriteContext &RC, Finding &Found);

} // namespace clang::unrecurse

#endif
