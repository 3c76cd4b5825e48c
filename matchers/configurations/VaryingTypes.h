// Types and constants that another configuration may define differently.
#ifndef UNRECURSE_MATCHERS_CONFIGURATIONS_VARYINGTYPES_H
#define UNRECURSE_MATCHERS_CONFIGURATIONS_VARYINGTYPES_H

#include "matchers/configurations/Configurations.h"

namespace clang::unrecurse {

/// Whether the token at \p Where comes from the body of a macro that may have
/// another definition.
bool comesFromVaryingMacro(SourceLocation Where, Preprocessing &Files);

/// Whether such a macro names the type that \p Written is built from.
bool isNamedByVaryingMacro(TypeLoc Written, Preprocessing &Files);
bool hasResultOfVaryingMacro(const FunctionDecl *F, Preprocessing &Files);

/// Whether \p Range names such a macro, or a constant that may have another
/// value. Names are looked up from \p Scope.
bool namesVaryingConstant(SourceRange Range, const DeclContext *Scope,
                          Configurations &Configs);

/// Whether a macro or a constant chooses the class that \p Written names, as in
/// `GUARD`, `Tracer<TRACING>` or `std::conditional_t<Tracing, A, B>`.
bool mayNameOtherClass(const TypeSourceInfo *Written, const DeclContext *Scope,
                       Configurations &Configs);

/// Whether \p E may have another type.
bool mayHaveOtherTypeElsewhere(const Expr *E, Configurations &Configs);

} // namespace clang::unrecurse

#endif
