// Recognises allocations, and knows what `make_unique` and `make_shared` do
// between their arguments and the constructor, which no expression at the call
// shows.
#ifndef UNRECURSE_MATCHERS_EFFECTS_ALLOCATIONS_H
#define UNRECURSE_MATCHERS_EFFECTS_ALLOCATIONS_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

/// Whether \p E calls `make_unique` or `make_shared`.
bool isFactory(const Expr *E);

/// Whether \p E yields new memory: `new`, `make_unique`, `malloc` and the like.
bool isAllocation(const Expr *E);

/// The one value, apart from null, that the function which \p E calls may
/// return as a pointer or an owner. Null if there is no such value in sight.
const Expr *resultOfHelper(const Expr *E);

/// The initializer with which `make_unique` or `make_shared` builds its object;
/// null for other calls.
const Expr *initializerBehind(const Expr *Factory);

/// The allocation that gives the local \p Var of \p In the only value that it
/// ever has, apart from null; or null.
const Expr *
allocationOf(const VarDecl *Var, const FunctionDecl *In,
             llvm::function_ref<bool(const Expr *)> Allocates = isAllocation);

/// Whether \p Factory takes its memory from an `operator new` of the class.
bool usesClassAllocator(const Expr *Factory);

/// Whether \p Construct reads what an argument points at, as a string does that
/// is made from a `const char *`.
bool readsThroughPointer(const CXXConstructExpr *Construct);

/// Whether \p Argument, of a constructor in a factory, does more than move or
/// read the object that the factory was given.
bool convertsWithEffects(const Expr *Argument);

} // namespace clang::unrecurse

#endif
