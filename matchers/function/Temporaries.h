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
    /// list, which no other storage can stand in for.
    Fixed
  };
  const Expr *Written;
  Kind Is;
  /// Its type in one instantiation.
  QualType Type;
  /// Its destruction could be noticed, whatever refers to the object itself.
  bool IsObservable = true;
};

/// The temporaries under \p Root whose end can be observed, or that its value
/// may refer to, in the order of their construction. Subexpressions that are
/// \p Evaluated already are not entered.
SmallVector<Temporary, 2>
lastingTemporaries(const Function &F, const Expr *Root,
                   llvm::function_ref<bool(const Expr *)> Evaluated);

/// Whether the value of \p E is put in a temporary that a reference binds to.
bool isMaterialized(const Function &F, const Expr *E);

/// Whether the initializer of \p Var has a temporary that lasts as long as it.
bool extendsTemporary(const Function &F, const VarDecl *Var);

/// Whether the operator \p E is the language's own in every instantiation.
bool isBuiltin(const Function &F, const BinaryOperator *E);

/// Whether \p Converted, or any implicit step on the way to it, is a new value.
bool isTemporary(const Expr *Converted);

} // namespace clang::unrecurse

#endif
