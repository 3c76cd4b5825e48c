// Types such as `typename Traits::param_type`, which a template's text shows as
// plain values, but which are references, constants or arrays in some
// instantiation.
#ifndef UNRECURSE_MATCHERS_FUNCTION_HIDDENTYPES_H
#define UNRECURSE_MATCHERS_FUNCTION_HIDDENTYPES_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// Whether a dependent type is a reference in some instantiation, although it
/// is not written as one. For an expression, that is its declared type.
bool hidesReference(const VarDecl *Var, const Function &F);
bool hidesReference(const Expr *E, const Function &F);
bool hidesReferenceResult(const Function &F);

/// The same for `const`, which a rewrite then cannot remove from the text.
bool hidesConst(const VarDecl *Var, const Function &F);
bool hidesConst(const Expr *E, const Function &F);
bool hidesConstResult(const Function &F);

bool hidesArray(const VarDecl *Var, const Function &F);

} // namespace clang::unrecurse

#endif
