// Types and constants that another configuration may define differently.
#ifndef UNRECURSE_MATCHERS_CONFIGURATIONS_VARYINGTYPES_H
#define UNRECURSE_MATCHERS_CONFIGURATIONS_VARYINGTYPES_H

#include "matchers/configurations/Configurations.h"

namespace clang::unrecurse {

/// Whether the token at \p Where comes from the body of a macro that may have
/// another definition.
bool comesFromVaryingMacro(SourceLocation Where, Preprocessing &Files);

/// Whether such a macro names the type that \p Info is built from.
bool isNamedByVaryingMacro(const TypeSourceInfo *Info, Preprocessing &Files);
bool hasResultOfVaryingMacro(const FunctionDecl *F, Preprocessing &Files);

/// Whether \p Range names such a macro, or a constant that may have another
/// value. Names are looked up from \p Scope. \p Depth limits the recursion.
bool namesVaryingConstant(SourceRange Range, const DeclContext *Scope,
                          Configurations &Configs, unsigned Depth = 0);

/// Whether a macro or a constant chooses the class that \p Written names, as in
/// `GUARD`, `Tracer<TRACING>` or `std::conditional_t<Tracing, A, B>`.
bool mayNameOtherClass(const TypeSourceInfo *Written, const DeclContext *Scope,
                       Configurations &Configs);

/// Whether \p E may have another type in another configuration.
bool mayHaveOtherTypeElsewhere(const Expr *E, Configurations &Configs);

} // namespace clang::unrecurse

#endif
