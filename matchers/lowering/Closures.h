// A closure that has state, and lives across a call, is kept in a
// std::function, since a frame cannot name its type.
#ifndef UNRECURSE_MATCHERS_LOWERING_CLOSURES_H
#define UNRECURSE_MATCHERS_LOWERING_CLOSURES_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// Whether nothing can tell a std::function from the closure in \p Var.
bool canEraseClosure(const VarDecl *Var, const Function &F);

} // namespace clang::unrecurse

#endif
