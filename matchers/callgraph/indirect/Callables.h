// The values that can be called, and the types that hold them.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_CALLABLES_H
#define UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_CALLABLES_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

using FunctionList = SmallVector<const FunctionDecl *, 4>;

struct Callable {
  enum class Kind {
    Pointer,
    MemberPointer,
    /// A `std::function`, or another template over a signature.
    Wrapper,
    /// A lambda, or a class of the user's with an `operator()`.
    Object
  };
  Kind Is;
  /// The function type, or the class of an object.
  const Type *Of;
};

/// The callables that a \p T is, points to, or contains as an array or library
/// class. The fields of the user's classes are tracked separately.
SmallVector<Callable, 2> callablesIn(QualType T);

/// Whether a \p T holds a callable whose target its type does not determine.
bool holdsTarget(QualType T);

/// The call operators of the objects among callablesIn(T).
FunctionList callOperatorsIn(QualType T);

/// Whether, judged by its type, \p F may be the target of \p Holder.
bool mayBeTargetOf(const FunctionDecl *F, const Callable &Holder);

/// Whether \p F is a member of `std::function` or one of its variants.
bool isStdFunctionMember(const FunctionDecl *F);

/// Whether \p D is a part of the support header, included or pasted.
bool isSupportCode(const Decl *D);

/// Whether \p D is in a system header or the support code.
bool isLibraryCode(const Decl *D);

inline const FunctionDecl *definitionOr(const FunctionDecl *F) {
  const FunctionDecl *Definition = F->getDefinition();
  return Definition ? Definition : F;
}

/// The parts that run when \p S runs, but are not its children in the AST.
SmallVector<const Stmt *, 2> implicitChildren(const Stmt *S);

/// As walkEvaluated, with the implicit children.
void walkExecuted(const Stmt *Root,
                  llvm::function_ref<void(const Stmt *)> Visit);

/// The same for the member initializers and the body of \p F.
void walkExecuted(const FunctionDecl *F,
                  llvm::function_ref<void(const Stmt *)> Visit);

} // namespace clang::unrecurse

#endif
