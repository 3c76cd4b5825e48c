// Types such as `typename Traits::param_type`, which a template's text shows as
// values, but which are references in some instantiation.
#ifndef UNRECURSE_MATCHERS_HIDDENREFERENCES_H
#define UNRECURSE_MATCHERS_HIDDENREFERENCES_H

#include "matchers/Function.h"

namespace clang::unrecurse {

bool hidesReference(const VarDecl *Var, const Function &F);
/// Whether \p E has such a type, from a declaration or a cast.
bool hidesReference(const Expr *E, const Function &F);
bool hidesReferenceResult(const Function &F);

} // namespace clang::unrecurse

#endif
