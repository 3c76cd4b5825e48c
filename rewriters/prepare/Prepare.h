// Source edits that keep the meaning of a group and make it fit for rewriting.
// Each function here adds its edits to RC.Preparation, and the group is refused
// until they have been applied. Those with a result return whether it has any.
#ifndef UNRECURSE_REWRITERS_PREPARE_PREPARE_H
#define UNRECURSE_REWRITERS_PREPARE_PREPARE_H

#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// Puts braces around a function-try-block, which makes it an ordinary body.
bool prepareTryBlocks(const Group &G, RewriteContext &RC);

/// Inlines the lambdas on the cycle into the functions that define them.
bool prepareLambdas(const Group &G, RewriteContext &RC);

/// Writes out the variable names that a macro makes from `__LINE__` or
/// `__COUNTER__`, which would change once the macro use has moved.
bool preparePastedNames(const Recursion &Cycle, RewriteContext &RC);

/// Drops the `const` from `make_shared<const Node>` where a link of that node
/// could then be a hole.
bool prepareConstNodes(const Recursion &Cycle, RewriteContext &RC);

/// If checkHoisting() has refused because of a name conflict, resolves it.
void prepareLocalNames(const Recursion &Cycle, RewriteContext &RC);

/// Adds to RC.Macros the macro uses that decide whether, or how often, a
/// recursive call of \p F is made.
void expandMacrosAroundCalls(const Function &F, RewriteContext &RC);

/// Expands the uses in RC.Macros, of which there must be some, by one level.
void prepareMacros(RewriteContext &RC);

} // namespace clang::unrecurse

#endif
