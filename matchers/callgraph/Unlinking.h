// Recognises destructors that are on a cycle of the call graph, yet never nest
// deeply.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_UNLINKING_H
#define UNRECURSE_MATCHERS_CALLGRAPH_UNLINKING_H

#include "matchers/callgraph/Calls.h"

namespace clang::unrecurse {

/// Whether \p Cycle is a destructor, with the functions that it calls, that is
/// proved to unlink the nodes below before it lets them go, so that it nests
/// only to a fixed depth.
bool unlinksInLoop(ArrayRef<const FunctionDecl *> Cycle, const UserCode &Code);

/// The operand of `unrecurse::dispose` or `unrecurse::destroy`, which bound the
/// depth themselves; null if \p S calls neither.
const Expr *disposedBy(const Stmt *S);

/// Whether \p C calls one of those two, or ends a member that they emptied.
bool isDisposal(const Call &C, const FunctionDecl *Caller);

} // namespace clang::unrecurse

#endif
