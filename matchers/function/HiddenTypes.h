// Types such as `typename Traits::param_type`, which a template's text shows as
// plain values, but which are references, constants or arrays in some
// instantiation.
#ifndef UNRECURSE_MATCHERS_FUNCTION_HIDDENTYPES_H
#define UNRECURSE_MATCHERS_FUNCTION_HIDDENTYPES_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

bool hidesReference(const VarDecl *Var, const Function &F);
/// Whether \p E has such a type, from a declaration or a cast.
bool hidesReference(const Expr *E, const Function &F);
bool hidesReferenceResult(const Function &F);

/// Such a `const` cannot be dropped from the text, so nothing can be assigned.
bool hidesConst(const VarDecl *Var, const Function &F);
bool hidesConst(const Expr *E, const Function &F);
bool hidesConstResult(const Function &F);

bool hidesArray(const VarDecl *Var, const Function &F);

} // namespace clang::unrecurse

#endif
