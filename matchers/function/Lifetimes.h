// How long the temporaries and variables of a Function must live.
#ifndef UNRECURSE_MATCHERS_FUNCTION_LIFETIMES_H
#define UNRECURSE_MATCHERS_FUNCTION_LIFETIMES_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

// In Temporaries.cpp.

struct Temporary {
  enum class Kind {
    /// The value of the expression itself.
    Value,
    /// What the expression is implicitly converted to.
    Conversion,
    /// A by-value parameter, a default argument or the array behind a braced
    /// list. A rewrite cannot replace these with a variable.
    Fixed
  };
  const Expr *Written;
  Kind Is;
  /// Its type in one instantiation.
  QualType Type;
  /// Whether its destruction matters even if nothing refers to the object.
  bool IsObservable = true;
};

/// The temporaries under \p Root whose destruction is observable, or that its
/// value may refer to, in the order of their construction. Subexpressions that
/// are \p Evaluated already are skipped.
SmallVector<Temporary, 2>
lastingTemporaries(const Function &F, const Expr *Root,
                   llvm::function_ref<bool(const Expr *)> Evaluated);

/// The types of the temporaries whose lifetime is extended to that of \p Var.
SmallVector<QualType, 1> extendedTemporaries(const VarDecl *Var);
/// Whether \p Var has such a temporary in some instantiation.
bool extendsTemporary(const Function &F, const VarDecl *Var);

/// Whether the operator \p E is built in, in every instantiation.
bool isBuiltin(const Function &F, const BinaryOperator *E);

/// Whether \p Converted, or an implicit conversion within it, is a prvalue.
bool isTemporary(const Expr *Converted);

// In EarlyDestruction.cpp.

/// Whether the local or parameter \p Var may be destroyed once the arguments
/// of \p Site have been evaluated.
bool canDestroyBefore(const CallSite &Site, const VarDecl *Var,
                      const Function &F);

/// The same for any value of type \p T, wherever its contents come from.
bool canDestroyEarly(QualType T, const Function &F);

/// Whether a \p T can be moved from one variable to the next, and destroyed at
/// any later time, without a trace. What it owns must stay where it is.
bool canMoveFreely(QualType T, const Function &F);
/// Whether a call of \p F may reach a \p Node other than through its owner.
bool mayBorrowNode(QualType Node, const Function &F);

/// Whether a \p T is or contains a smart pointer.
bool holdsOwner(QualType T);

/// Whether all calls may share one \p T, where each had its own copy.
bool canElideCopy(QualType T, const Function &F);

} // namespace clang::unrecurse

#endif
