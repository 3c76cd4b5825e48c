// Works out which function a call in a template reaches, from the text of the
// template alone. Clang leaves such calls unresolved until it is instantiated.
#ifndef UNRECURSE_MATCHERS_AST_DEPENDENTCALLS_H
#define UNRECURSE_MATCHERS_AST_DEPENDENTCALLS_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

struct DependentCall {
  const FunctionDecl *Callee;
  /// A call of the caller itself, with the same template arguments.
  bool Certain;
};

/// The one template that \p E may call at run time. None for compile-time
/// recursion such as `f<N - 1>()`, and where overloads leave it open.
std::optional<DependentCall> resolveDependent(const CallExpr *E,
                                              const FunctionDecl *Caller);

/// Whether every instantiation of \p Caller, seen or not, calls itself at \p E
/// rather than another instantiation, given that it calls this template.
bool keepsTemplateArguments(const CallExpr *E, const FunctionDecl *Caller);

/// The type of \p E, looking up members in class templates where Clang waits
/// for the instantiation. Null if unknown.
QualType apparentType(const Expr *E);

/// The class, or the pattern of the class template, that \p T names.
const CXXRecordDecl *apparentClass(QualType T);

/// Whether \p T is \p Class, or owns one through standard owners or containers.
bool ownsClass(QualType T, const CXXRecordDecl *Class);

} // namespace clang::unrecurse

#endif
