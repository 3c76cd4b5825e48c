// The values that can be called, the types that hold them, and what functions
// that the user did not define here may do with them.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_CALLABLES_H
#define UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_CALLABLES_H

#include "matchers/callgraph/Calls.h"
#include "llvm/ADT/SetVector.h"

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

// In Receivers.cpp.

struct Receiver {
  /// It may call them before it returns, in a way that callsOf does not show.
  bool Calls = false;
  /// It has them called later, or on another stack.
  bool Defers = false;
  /// It may put them into a `std::function`.
  bool Wraps = false;
  /// The user's functions that it calls by name.
  llvm::SmallSetVector<const FunctionDecl *, 2> Reached;
  /// The library functions that it calls by name; set only in bodyOf.
  SmallVector<const FunctionDecl *, 4> Callees;
};

/// Whether \p F is neither defined here nor a builtin without callbacks.
bool hasUnknownBody(const FunctionDecl *F);

class Receivers {
public:
  explicit Receivers(const UserCode &Code) : Code(Code) {}

  const Receiver &of(const FunctionDecl *F);

private:
  /// What \p F does itself, without the library functions that it calls.
  const Receiver &bodyOf(const FunctionDecl *F);

  const UserCode &Code;
  std::map<const FunctionDecl *, Receiver> Bodies, Summaries;
};

} // namespace clang::unrecurse

#endif
