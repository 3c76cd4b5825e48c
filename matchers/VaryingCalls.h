// Calls whose text means another call in another configuration.
#ifndef UNRECURSE_MATCHERS_VARYINGCALLS_H
#define UNRECURSE_MATCHERS_VARYINGCALLS_H

#include "matchers/Configurations.h"

namespace clang::unrecurse {

/// Whether \p Call, which stands in \p Scope, may reach another function or
/// get other default arguments, though its callee has a single definition.
bool mayCallOtherFunction(const Expr *Call, const DeclContext *Scope,
                          Configurations &Configs);

/// Whether another declaration of \p F has a reference among its parameters.
bool mayTakeReference(const FunctionDecl *F, Preprocessing &Files);

/// Whether an overload that only another configuration has may fit \p Arguments
/// better than \p F does.
bool mayLoseToOverload(const FunctionDecl *F, ArrayRef<const Expr *> Arguments,
                       Preprocessing &Files);

} // namespace clang::unrecurse

#endif
