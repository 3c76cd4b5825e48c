// Appends operations to a plan, and keeps the stack of cleanups that must run
// when control leaves the enclosing scopes.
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
  /// The insertion point. Null in unreachable code, whose operations are
  /// discarded.
  Block *Here = nullptr;
  /// The anchor for new operations.
  const Stmt *Statement = nullptr;
  SmallVector<Value, 0> ConstexprConditions;

  Op &emit(Op::Kind Is, Value Operand = {});
  Step *newStep(const Twine &Hint, bool WellNamed = false);
  void jump(Step *To);
  /// Moves the insertion point to \p Next, with a jump from the current one.
  void enter(Step *Next);

  using Part = llvm::function_ref<void()>;
  /// Emits an If, and a join step if either arm falls through.
  void emitIf(Value Condition, Part Then, Part Else, bool Constexpr = false);

  Variable &newVariable(Variable::Origin From, const Twine &Hint);
  /// Initializes \p V, and has it destroyed with the current scope.
  void initialize(Variable &V, Value First) {
    initializeOuter(V, First, depth());
  }
  /// The same, but first destroys the initializer's temporaries, which are the
  /// cleanups above \p Depth.
  Op &initializeOuter(Variable &V, Value First, size_t Depth);
  void destroyWithScope(Variable &V);

  /// A variable to destroy, or a try block to leave.
  struct Cleanup {
    Variable *Slot = nullptr;
    const CXXTryStmt *Try = nullptr;
    Step *Handler = nullptr;
  };
  SmallVector<Cleanup, 8> Cleanups;
  size_t depth() const { return Cleanups.size(); }
  /// The handler of the innermost try among the first \p Depth cleanups.
  Step *handlerAt(size_t Depth) const;
  /// Emits the cleanups above \p Depth for a jump. leaveScope() also pops them.
  void unwind(size_t Depth);
  void leaveScope(size_t Depth);

private:
  Block Unreachable;
  llvm::DenseMap<const Step *, std::list<Step>::iterator> Positions;
};

} // namespace clang::unrecurse

#endif
