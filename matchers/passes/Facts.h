// Constant propagation over a plan: what is known of its scalar variables at
// one point, and where control goes from there.
#ifndef UNRECURSE_MATCHERS_PASSES_FACTS_H
#define UNRECURSE_MATCHERS_PASSES_FACTS_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// A small number, an enumerator, or with 0 also `false` and null.
struct Constant {
  int Number = 0;
  /// Only its identity is relied on, as its value may vary by configuration.
  const EnumConstantDecl *Enumerator = nullptr;
  bool operator==(const Constant &) const = default;
};

struct Fact {
  /// The value is this constant or, if not Equal, is any other.
  std::optional<Constant> About;
  bool Equal = true;
  /// The value is the result of the call that has just returned.
  bool IsResult = false;

  bool operator==(const Fact &) const = default;
  /// Whether the value is \p Other; none if that is not known.
  std::optional<bool> equals(Constant Other) const;
};

/// The variable and the value of an Initialize or a plain assignment.
std::pair<const Variable *, Value> copyIn(const Op &Single, const Plan &P);

/// If \p Condition only tests a pointer or an owner for null: that expression,
/// and whether the condition holds when it is not null.
std::pair<const Expr *, bool> pointerTestedBy(const Value &Condition,
                                              const Function &F);

class Facts {
public:
  /// \p Received is what is known of the result of a call.
  explicit Facts(const Plan &P, Fact Received = {})
      : P(&P), Received(Received) {}

  /// Something is known only of a value whose evaluation has no effect.
  Fact of(const Value &Given) const;
  std::optional<bool> truthOf(const Value &Condition) const;

  void set(const Variable *V, Fact Known);
  void assume(const Value &Condition, bool Holds);
  /// Accounts for \p Single itself, and not for its arms.
  void update(const Op &Single);
  /// Keeps what \p Other knows too.
  void intersect(const Facts &Other);

  /// The Return that control reaches from \p Ops with no effect but copying
  /// variables, or null. These facts are then the ones at that Return.
  const Op *followToReturn(const Block &Ops);

private:
  Fact of(const Expr *E) const;
  Fact ofComparison(const BinaryOperator *E) const;
  bool follow(const Block &Ops, const Op *&Return, unsigned Jumps);

  const Plan *P;
  Fact Received;
  llvm::SmallDenseMap<const Variable *, Fact, 4> Known;
};

/// Whether `==` on a \p T is that of integers, and not the user's own.
bool hasBuiltinEquality(QualType T, const Function &F);

} // namespace clang::unrecurse

#endif
