// What `make_unique` and `make_shared` do on the way from their arguments to
// the constructor, which no expression at the call shows.
#ifndef UNRECURSE_MATCHERS_EFFECTS_FACTORIES_H
#define UNRECURSE_MATCHERS_EFFECTS_FACTORIES_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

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
