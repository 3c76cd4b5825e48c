// Recognises the statements with which a destructor releases what its members
// own.
#ifndef UNRECURSE_MATCHERS_EFFECTS_DESTRUCTION_RELEASES_H
#define UNRECURSE_MATCHERS_EFFECTS_DESTRUCTION_RELEASES_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

/// The statements of the body; none if \p F is null or has no plain body.
ArrayRef<const Stmt *> statementsOf(const CXXDestructorDecl *F);

/// The owner or container in `x.reset()`, `x.clear()` or `x = nullptr`; null
/// for any other \p S.
const Expr *emptiedBy(const Stmt *S, ASTContext &Ctx);
/// The operand of `unrecurse::dispose` or `unrecurse::destroy`, which bound the
/// depth themselves; null if \p S calls neither.
const Expr *disposedBy(const Stmt *S);
/// The field that \p S deletes or empties, if it does no more than that:
/// `delete next;` or `if (next) { delete next; next = nullptr; }`.
const FieldDecl *releasedBy(const Stmt *S, ASTContext &Ctx);

/// `field = nullptr`
bool setsToNull(const Stmt *S, const FieldDecl *Field);
/// Whether \p Root names a member like \p Field, of any object.
bool accesses(const Stmt *Root, const FieldDecl *Field);

} // namespace clang::unrecurse

#endif
