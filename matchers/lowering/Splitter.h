// Splits expressions at their recursive calls. Operands are evaluated from left
// to right, except that the right side of an assignment comes first. An operand
// before a call is evaluated early only if the order could be observed.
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

  /// Whether \p S contains a suspend point, or a temporary that must be pinned.
  bool isSplit(const Stmt *S) const { return ToSplit.contains(S); }
  /// Refuses if the instantiations do not agree.
  bool isVoid(const Expr *E);

  /// Emits the calls in \p E, and returns what remains to be evaluated. Pinned
  /// temporaries are destroyed with the caller's scope.
  Value value(const Expr *E);

  /// Evaluates a full expression for its effects.
  void statement(const Expr *E);
  /// Evaluates a full expression to a value that outlives its temporaries.
  Value fullExprValue(const Expr *E);
  /// Evaluates a full expression as a condition.
  void test(const Expr *E, PlanBuilder::Part Then, PlanBuilder::Part Else,
            bool Constexpr = false);
  /// Returns \p E from the function. \p Whole means that it is the whole
  /// operand of the `return`.
  void result(const Expr *E, bool Whole = true);

  /// Whether the Plan's Flow takes care of the declaration of \p Var.
  bool flowsThrough(const VarDecl *Var) const {
    return P.Flow && P.Flow->Roles.contains(Var);
  }
  /// Lowers the declaration of such a variable.
  void declareFlowing(const VarDecl *Var);

private:
  /// Like value(), for a subexpression whose temporaries must outlive a later
  /// call.
  Value early(const Expr *E);
  void pinTemporaries(const Expr *Root);
  Value materialize(const Expr *E, Value Made, const Temporary &Kind);
  Value holdArgument(const CallSite &Site, unsigned Index, Value Given);

  /// Functions, bound members and braced lists have no value of their own.
  static bool hasNoValue(const Expr *E);
  static bool isBoolean(const Expr *E, const Function &F);

  /// Records that \p E has been evaluated to \p Known.
  void record(const Expr *E, Value Known);
  Value split(const Expr *E);
  void discard(const Expr *E, bool Early);

  Value splitOperands(const Expr *E);
  void checkUnwrittenMembers(const Expr *List);
  void sequence(ArrayRef<const Expr *> Operands,
                llvm::function_ref<void(size_t)> Prepare,
                llvm::function_ref<bool(size_t)> Emits);
  void forEachToSpill(const Expr *E, const Effects &Later,
                      llvm::function_ref<void(const Expr *)> Visit);
  void spill(const Expr *E);

  bool needsHolder(const CallSite &Site, unsigned Index) const;
  Op &call(const CallSite &Site, Op::Kind Is);
  Value callAndResume(const CallSite &Site, bool Used);

  Value splitLogical(const BinaryOperator *E);
  Value splitChoice(const ConditionalOperator *E);
  bool branches(const Expr *E) const;
  void jumpOn(const Expr *E, Step *Then, Step *Else, bool Early);
  void branch(const Expr *E, PlanBuilder::Part Then, PlanBuilder::Part Else);
  void defer(const PostCallOp &Work);

  // In SplitterFlows.cpp.
  void flowingResult(const Expr *E, bool Whole);
  void flowingStatement(const Expr *E);
  void callWith(const CallSite &Site, ArrayRef<Value> Added);
  void accumulate(const Expr *E);
  void deliver(const Expr *E, Value To, bool Moves = false);
  void deliverPair(const Expr *E);
  void store(Value Given, Value To, bool Moves = false);
  /// The holes that the two parts of a postponed pair are bound for.
  SmallVector<Value, 2> PartHoles;
  const CallSite *PartSite = nullptr;

  PlanBuilder &B;
  Plan &P;
  const Function &F;
  const Effects &CalleeEffects;
  BlockLowerer LowerBlock;
  llvm::DenseSet<const Stmt *> ToSplit;
  llvm::DenseMap<const Expr *, SmallVector<Temporary, 1>> ToPin;
};

/// Whether the program could observe that \p New allocates after the recursive
/// calls in its initializer, and not before them.
bool showsLateAllocation(const Expr *New, const Function &F,
                         const Effects &CalleeEffects);

} // namespace clang::unrecurse

#endif
