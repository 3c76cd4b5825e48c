// Recognises the making of new nodes.
#ifndef UNRECURSE_MATCHERS_EFFECTS_ALLOCATIONS_H
#define UNRECURSE_MATCHERS_EFFECTS_ALLOCATIONS_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

/// Whether \p E calls `make_unique` or `make_shared`.
bool isFactory(const Expr *E);

/// Whether \p E yields new memory: `new`, `make_unique`, `malloc` and the like.
bool isAllocation(const Expr *E);

/// The initializer with which `make_unique` or `make_shared` builds its object;
/// null for other calls.
const Expr *initializerBehind(const Expr *Factory);

/// The allocation that gives the local \p Var of \p In the only value that it
/// ever has, apart from null; or null.
const Expr *allocationOf(const VarDecl *Var, const FunctionDecl *In);

/// `if (!node) abort();`, which only decides where memory runs out.
bool isAllocationCheck(const Stmt *S, const FunctionDecl *In);

} // namespace clang::unrecurse

#endif
