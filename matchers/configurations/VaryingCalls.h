// Calls whose text means another call in another configuration.
#ifndef UNRECURSE_MATCHERS_CONFIGURATIONS_VARYINGCALLS_H
#define UNRECURSE_MATCHERS_CONFIGURATIONS_VARYINGCALLS_H

#include "matchers/configurations/Configurations.h"

namespace clang::unrecurse {

/// Whether \p Call, in \p Scope, may reach another function or get other
/// default arguments, even though its callee has a single definition.
bool mayCallOtherFunction(const Expr *Call, const DeclContext *Scope,
                          Configurations &Configs);

/// Whether another declaration of \p F has a reference among its parameters.
bool mayTakeReference(const FunctionDecl *F, Preprocessing &Files);

/// Whether an overload that only another configuration has may fit \p Arguments
/// better than \p F does.
bool mayLoseToOverload(const FunctionDecl *F, ArrayRef<const Expr *> Arguments,
                       Preprocessing &Files);

/// Whether another configuration may put \p Specifier into the head of \p F.
bool mayHaveSpecifier(const FunctionDecl *F, StringRef Specifier,
                      Preprocessing &Files);
/// Whether \p F is not virtual here, but may be overridden elsewhere.
bool mayBecomeVirtual(const FunctionDecl *F, Preprocessing &Files);

} // namespace clang::unrecurse

#endif
