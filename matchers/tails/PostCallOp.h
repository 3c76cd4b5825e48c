// Work that the source does after a recursive call, and that a loop can do
// before it. In `return c->head + sum(c->tail);` that is the addition.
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
    /// Whole constructs a node that stores Rest in Link.
    Fill,
    /// `operand->Link = rest; return operand;`
    Attach
  };
  Kind Is;
  /// The expression that does the work.
  const Expr *Whole = nullptr;
  /// The part of Whole that leads to the call.
  const Expr *Rest = nullptr;
  const Expr *Operand = nullptr;
  const FieldDecl *Link = nullptr;
  /// The class that a Fill makes, in one instantiation.
  QualType Node;
  /// This Fill constructs any number of nodes, and the last one has the hole.
  bool IsChain = false;

  bool isAffine() const { return Is <= Kind::Negate; }
  bool isHole() const { return Is >= Kind::Fill; }
};

/// What a recogniser must know about the expression around a call.
struct CallContext {
  const Function &F;
  /// All that a recursive call may do.
  const Effects &CalleeEffects;
  /// Whether an expression leads to a recursive call.
  llvm::function_ref<bool(const Expr *)> ContainsCall;
  /// The call, if an earlier statement has made it and only its result is used
  /// here. All operands are then evaluated after it. Null otherwise.
  const Expr *Earlier;

  /// Whether code with the effects \p Moved can run before \p Rest rather than
  /// after it. With \p Conditional, the source does not always run it.
  bool canPrecede(const Effects &Moved, const Expr *Rest,
                  bool Conditional = false) const;
};

// In Accumulators.cpp.
/// \p E as an associative operation on one of its two operands, whenever the
/// other is evaluated.
std::optional<PostCallOp> matchOperation(const Expr *E, bool RestFirst,
                                         const Function &F);
std::optional<PostCallOp> matchAccumulator(const Expr *E,
                                           const CallContext &In);

/// Whether a \p T has all the bits of an integer result of \p F.
bool isWideInteger(QualType T, const Function &F);

bool isNeverNegative(const Expr *E);

// In Holes.cpp.
/// Reading \p Operand, and emptying it if a constructor may move from it.
Effects effectsOfTaking(const Expr *Operand, const Function &F);
std::optional<PostCallOp> matchHole(const Expr *E, const CallContext &In);

/// Whether `delete` undoes the making of the node \p E, and does no more.
bool isUndoneByDelete(const Expr *E, const Function &F);

// In FunctionHoles.cpp.
/// Argument \p Hole of \p E leads to the recursive call. \p Later is what the
/// source does to the other arguments after that call.
std::optional<PostCallOp> matchFunctionHole(const Expr *E, size_t Hole,
                                            Effects Later,
                                            const CallContext &In);

// In Links.cpp.
/// \p S is a statement after which \p Returned is returned.
std::optional<PostCallOp> matchLink(const Stmt *S, const Expr *Returned,
                                    const Function &F);

/// Whether this call has allocated the node of the Attach \p Work, and no other
/// code learns of it.
bool isPrivateNode(const PostCallOp &Work, const Function &F);

/// Whether the Attach steps among \p All may store early.
bool canLinkEarly(ArrayRef<const PostCallOp *> All, const Function &F);

} // namespace clang::unrecurse

#endif
