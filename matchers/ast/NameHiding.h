// Finds out whether a plain name would mean something else in a scope.
#ifndef UNRECURSE_MATCHERS_AST_NAMEHIDING_H
#define UNRECURSE_MATCHERS_AST_NAMEHIDING_H

#include "clang/AST/Decl.h"

namespace clang::unrecurse {

/// Whether code in \p Scope sees something other than \p Meant under \p Name,
/// which \p Home declares. \p Meant is null for a namespace that is yet to be
/// added. The local names of a function do not count.
bool isHidden(DeclarationName Name, const NamedDecl *Meant,
              const DeclContext *Home, const DeclContext *Scope);

} // namespace clang::unrecurse

#endif
