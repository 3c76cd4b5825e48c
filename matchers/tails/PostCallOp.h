// Work that the source does after a recursive call, and a loop can do before.
#ifndef UNRECURSE_MATCHERS_TAILS_POSTCALLOP_H
#define UNRECURSE_MATCHERS_TAILS_POSTCALLOP_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

struct PostCallOp {
  enum class Kind {
    Add,
    /// `rest - operand`
    Subtract,
    /// `operand - rest`
    SubtractFrom,
    Multiply,
    Negate,
    BitAnd,
    BitOr,
    BitXor,
    Min,
    Max,
    All,
    Any,
    /// `operand + rest`, of strings.
    Prepend,
    /// Whole makes a node that stores the rest in Link.
    Fill,
    /// `operand->Link = rest; return operand;`
    Attach
  };
  Kind Is;
  const Expr *Whole = nullptr;
  /// The part of Whole that leads to the call.
  const Expr *Rest = nullptr;
  const Expr *Operand = nullptr;
  const FieldDecl *Link = nullptr;
  /// The class that a Fill makes, in one instantiation.
  QualType Node;
  /// A Fill makes any number of nodes, and the last one has the hole.
  bool IsChain = false;

  bool isAffine() const { return Is <= Kind::Negate; }
  bool isHole() const { return Is >= Kind::Fill; }
};

/// What a recogniser must know about the surroundings of an expression.
struct CallContext {
  const Function &F;
  /// All that a recursive call may do.
  const Effects &CalleeEffects;
  /// Whether an expression leads to a recursive call.
  llvm::function_ref<bool(const Expr *)> Leads;
  /// The call that an earlier statement has made, and whose result is used
  /// here; so all operands come after it. Null if the call is made here.
  const Expr *Earlier;

  /// Whether \p Moved can be done before \p Rest rather than after it. If
  /// \p Conditional, the source does not always do it.
  bool canPrecede(const Effects &Moved, const Expr *Rest,
                  bool Conditional = false) const;
};

} // namespace clang::unrecurse

#endif
