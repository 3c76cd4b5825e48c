// Recognises destructors that are on a cycle of the call graph, yet never nest
// deeply.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_UNLINKING_H
#define UNRECURSE_MATCHERS_CALLGRAPH_UNLINKING_H

#include "matchers/callgraph/Calls.h"
#include "matchers/effects/destruction/Releases.h"

namespace clang::unrecurse {

/// Whether \p Cycle is a destructor, with the functions that it calls, that is
/// proved to unlink each node before it is destroyed, so that it nests only to
/// a fixed depth.
bool unlinksInLoop(ArrayRef<const FunctionDecl *> Cycle, const UserCode &Code);

/// Whether \p C calls `unrecurse::dispose` or `unrecurse::destroy`, or destroys
/// a member that they have emptied.
bool isDisposal(const Call &C, const FunctionDecl *Caller);

} // namespace clang::unrecurse

#endif
