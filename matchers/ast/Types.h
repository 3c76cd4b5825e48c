// What the analysis knows about types, the standard library's among them.
#ifndef UNRECURSE_MATCHERS_AST_TYPES_H
#define UNRECURSE_MATCHERS_AST_TYPES_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

/// The name of the standard class or class template \p T, or "".
StringRef stdClassName(QualType T);

/// The type arguments of a class template specialization, packs flattened.
SmallVector<QualType, 3> typeArguments(QualType T);

/// What a `shared_ptr`, or a `unique_ptr` with the default deleter, points at.
/// Null for other types.
QualType ownedType(QualType T);

/// What a raw pointer or a standard owner points at; null for other types.
QualType linkedType(QualType T);

/// A standard string, container, pair, optional or the like: a class whose
/// operations touch only itself and its elements.
bool isStdValue(QualType T);

/// A standard iterator or view, which refers to something other than itself.
bool isStdHandle(QualType T);

/// Const, and with no `mutable` member of the user's.
bool isUnchangeable(QualType T);

/// A C struct that cannot be assigned.
bool hasConstMembersInC(QualType T, const ASTContext &Ctx);

bool isStdStream(QualType T);
/// C's `FILE`.
bool isCStream(QualType T);

/// \p T without its array bounds and qualifiers.
QualType elementOf(QualType T);

/// Whether a value of type \p T may point into an object that it does not own.
bool mayBorrow(QualType T);

/// Can be declared without a value, assigned and dropped, all with no effect.
bool isPlainType(QualType T, const ASTContext &Ctx);

/// Can be handed on without a copy that someone could notice.
bool isMovable(QualType T, const ASTContext &Ctx);

/// The destructor that ends a \p T or an array of them; null if trivial.
const CXXDestructorDecl *destructorOf(QualType T);

bool isSameUnqualified(QualType A, QualType B);

/// Whether the class or method \p D is final, and not by a macro, which another
/// configuration may leave empty.
bool isAlwaysFinal(const Decl *D);

/// The definition of the class \p T, or null if \p T is null, no class, or
/// incomplete.
const CXXRecordDecl *classDefinition(QualType T);

/// The types of the direct bases of \p Record, then of its fields.
SmallVector<QualType, 8> subobjectTypes(const RecordDecl *Record);

} // namespace clang::unrecurse

#endif
