// Finds the attributes that keep a variable from being declared in another
// place.
#ifndef UNRECURSE_MATCHERS_LOWERING_PLACEMENT_H
#define UNRECURSE_MATCHERS_LOWERING_PLACEMENT_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

/// Whether \p Var has an attribute or an asm label that the writers do not
/// reproduce.
bool hasOtherAttribute(const VarDecl *Var);

} // namespace clang::unrecurse

#endif
