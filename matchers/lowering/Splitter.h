// Takes expressions apart at their recursive calls. Operands go from left to
// right, the right side of an assignment first; one that stands before a call
// is saved only if the call could tell.
#ifndef UNRECURSE_MATCHERS_LOWERING_SPLITTER_H
#define UNRECURSE_MATCHERS_LOWERING_SPLITTER_H

#include "matchers/function/Lifetimes.h"
#include "matchers/lowering/PlanBuilder.h"

namespace clang::unrecurse {

class Splitter {
public:
  /// Lowers a statement expression, and gives its value.
  using BlockLowerer = std::function<Value(const StmtExpr *)>;
  Splitter(PlanBuilder &B, const Effects &CalleeEffects,
           BlockLowerer LowerBlock);

  /// Whether \p S has a call that needs a frame, or a temporary to be pinned.
  bool isCut(const Stmt *S) const { return Cuts.contains(S); }
  /// Refuses if the instantiations do not agree.
  bool isVoid(const Expr *E);

  /// Makes the calls in \p E; the result is what remains to be evaluated.
  /// Pinned temporaries are left to the caller's scope.
  Value value(const Expr *E);

  /// Evaluates a full expression for its effects.
  void statement(const Expr *E);
  /// Evaluates a full expression into a value that nothing else depends on.
  Value settled(const Expr *E);
  /// Evaluates a full expression as a condition.
  void test(const Expr *E, PlanBuilder::Part Then, PlanBuilder::Part Else,
            bool Constexpr = false);
  /// Returns \p E from the function. With \p Whole, it is all that is returned.
  void result(const Expr *E, bool Whole = true);

private:
  /// As value(), for a part that is evaluated ahead of the rest.
  Value early(const Expr *E);
  void pinTemporaries(const Expr *Root);
  Value hold(const Expr *E, Value Made, const Temporary &Kind);
  Value holdArgument(const CallSite &Site, unsigned Index, Value Given);

  /// Functions, bound members and braced lists have no value of their own.
  static bool isOnlySyntax(const Expr *E);
  static bool isBoolean(const Expr *E, const Function &F);
  /// Whether the place of \p E takes a copy of the object that it refers to, in
  /// any instantiation.
  static bool isReadAtOnce(const Expr *E, const Function &F);

  /// Notes that \p E need not be evaluated again.
  void record(const Expr *E, Value Known);
  Value split(const Expr *E);
  void discard(const Expr *E, bool Early);

  Value splitOperands(const Expr *E);
  void checkUnwrittenMembers(const Expr *List);
  void sequence(ArrayRef<const Expr *> Operands,
                llvm::function_ref<void(size_t)> Prepare,
                llvm::function_ref<bool(size_t)> Emits);
  void forEachUrgent(const Expr *E, const Effects &Later,
                     llvm::function_ref<void(const Expr *)> Visit);
  void pinTemporariesIfSaved(const Expr *E, const Effects &Later);
  void saveIfNeeded(const Expr *E, const Effects &Later);
  void save(const Expr *E);

  bool needsHolder(const CallSite &Site, unsigned Index) const;
  Op &call(const CallSite &Site, Op::Kind Is);
  Value callAndResume(const CallSite &Site, bool Used);

  Value splitLogical(const BinaryOperator *E);
  Value splitChoice(const ConditionalOperator *E);
  bool branches(const Expr *E) const;
  void jumpOn(const Expr *E, Step *Then, Step *Else, bool Early);
  void branch(const Expr *E, PlanBuilder::Part Then, PlanBuilder::Part Else);
  void defer(const PostCallOp &Work);

  PlanBuilder &B;
  Plan &P;
  const Function &F;
  const Effects &CalleeEffects;
  BlockLowerer LowerBlock;
  llvm::DenseSet<const Stmt *> Cuts;
  llvm::DenseMap<const Expr *, SmallVector<Temporary, 1>> ToPin;
};

} // namespace clang::unrecurse

#endif
