// Appends operations to a plan, and knows what must end on the way out of the
// scopes round the current place.
#ifndef UNRECURSE_MATCHERS_LOWERING_PLANBUILDER_H
#define UNRECURSE_MATCHERS_LOWERING_PLANBUILDER_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

class PlanBuilder {
public:
  PlanBuilder(Plan &P, Verdict &Outcome);

  Plan &P;
  const Function &F;
  Verdict &Outcome;
  /// Null where no control can arrive.
  Block *Here = nullptr;
  /// The anchor for new operations.
  const Stmt *Statement = nullptr;
  SmallVector<Value, 0> ConstexprConditions;

  Op &emit(Op::Kind Is, Value Operand = {});
  Step *newStep(const Twine &Hint, bool WellNamed = false);
  void jump(Step *To);
  /// Goes on in \p Next, which whatever came before falls into.
  void enter(Step *Next);

  using Part = llvm::function_ref<void()>;
  /// Emits an If. Where the parts reach their end, they join.
  void choose(Value Condition, Part Then, Part Else, bool Constexpr = false);

  Variable &newVariable(Variable::Origin From, const Twine &Hint);
  /// Gives \p V its value, and has it end with the current scope.
  Op &initialize(Variable &V, Value First);
  void destroyWithScope(Variable &V);

  /// A value to end, or a try block to leave.
  struct Cleanup {
    Variable *Slot = nullptr;
    const CXXTryStmt *Try = nullptr;
    Step *Handler = nullptr;
  };
  SmallVector<Cleanup, 8> Cleanups;
  size_t depth() const { return Cleanups.size(); }
  /// The handler of the innermost try among the first \p Depth cleanups.
  Step *handlerAt(size_t Depth) const;
  /// Runs the cleanups above \p Depth for a jump; close() also forgets them.
  void unwind(size_t Depth);
  void close(size_t Depth);

private:
  Block Unreachable;
  llvm::DenseMap<const Step *, std::list<Step>::iterator> Positions;
};

} // namespace clang::unrecurse

#endif
