// The statements with which a destructor lets go of what its members own.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_RELEASES_H
#define UNRECURSE_MATCHERS_TEARDOWN_RELEASES_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

/// The statements of the body; none if \p F is null or has no plain body.
ArrayRef<const Stmt *> statementsOf(const CXXDestructorDecl *F);

/// The field whose object \p S ends, if it does no more than that.
const FieldDecl *releasedBy(const Stmt *S);

bool setsToNull(const Stmt *S, const FieldDecl *Field);

/// Whether \p Root names a member like \p Field, of any object.
bool accesses(const Stmt *Root, const FieldDecl *Field);

} // namespace clang::unrecurse

#endif
