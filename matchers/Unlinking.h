// Recognises destructors that are on a cycle of the call graph, yet never nest
// deeply.
#ifndef UNRECURSE_MATCHERS_UNLINKING_H
#define UNRECURSE_MATCHERS_UNLINKING_H

#include "matchers/Syntax.h"

namespace clang::unrecurse {

/// Whether \p F is a destructor with a loop that empties every link of the
/// nodes below before it lets them go.
bool unlinksInLoop(const FunctionDecl *F);

} // namespace clang::unrecurse

#endif
