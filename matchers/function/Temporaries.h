// The temporaries of an expression that must not end before the full
// expression does.
#ifndef UNRECURSE_MATCHERS_FUNCTION_TEMPORARIES_H
#define UNRECURSE_MATCHERS_FUNCTION_TEMPORARIES_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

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

} // namespace clang::unrecurse

#endif
