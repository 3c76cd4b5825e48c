// Lowers the statements of a function to the operations of a plan. Only those
// that contain a suspend point, or a label that must become a step, are
// lowered. The others stay verbatim.
#ifndef UNRECURSE_MATCHERS_LOWERING_LOWERING_H
#define UNRECURSE_MATCHERS_LOWERING_LOWERING_H

#include "matchers/lowering/Splitter.h"

namespace clang::unrecurse {

class Lowering {
public:
  Lowering(PlanBuilder &B, const Effects &CalleeEffects);
  void lowerBody();

private:
  void markLowered(const Stmt *S);
  void markLabels();
  void markBaseCase();
  // In Continuations.cpp.
  void markContinuations();
  void markIfCheap(const Stmt *S);
  bool isLowered(const Stmt *S) const {
    return Lowered.contains(S) || Split.isSplit(S);
  }
  const Stmt *targetOf(const Stmt *Jump) const;

  void lowerScope(const Stmt *S);
  SmallVector<const Stmt *, 8> itemsOf(const Stmt *S) const;
  Op *lowerItems(ArrayRef<const Stmt *> Items, bool NoCallFollows);
  Value lowerBlock(const StmtExpr *Block);
  void lowerSuffix(ArrayRef<const Stmt *> Rest, Op *Declared);

  // In VerbatimStmts.cpp.
  void keepVerbatim(ArrayRef<const Stmt *> Run);
  void keepDirectivesBeside(const Stmt *S, bool Before);
  bool claimDirectives(Span Text);
  void refuseUnclaimedDirectives();
  void addExits(Op &Kept, const Stmt *Root);
  bool isExit(const Stmt *S) const;
  void lowerExit(const Stmt *S);
  void lowerGoto(const GotoStmt *Goto);

  void lower(const Stmt *S);
  /// With \p Last, no call follows in the scope. The last variable is then
  /// block-local, and its Initialize is returned.
  Op *declare(const DeclStmt *Declaration, bool Last = false);
  void lowerPart(const Stmt *S);
  void lowerIf(const IfStmt *If);
  void lowerSwitch(const SwitchStmt *Switch);
  void lowerTry(const CXXTryStmt *Try);
  Step *stepFor(const Stmt *Label);

  // In Loops.cpp.
  void lowerLoop(const Stmt *Loop, const DeclStmt *Declared,
                 const Expr *Condition, const Expr *Increment);
  void lowerDo(const DoStmt *Loop);
  void lowerRangeFor(const CXXForRangeStmt *Loop);
  const Variable *addRange(const CXXForRangeStmt *Loop);
  Variable &addIterator(const CXXForRangeStmt *Loop, const Variable *Range,
                        Variable::Origin From);

  /// Where a `break` or `continue` goes, and how many cleanups remain there.
  struct Destination {
    Step *To = nullptr;
    size_t Depth = 0;
  };
  void jumpOut(const Stmt *Jump, Destination Next);

  PlanBuilder &B;
  Plan &P;
  const Function &F;
  Splitter Split;
  llvm::DenseSet<const Stmt *> Lowered;
  llvm::DenseSet<unsigned> ClaimedDirectives;
  llvm::DenseMap<const Stmt *, Step *> Labels;
  llvm::DenseMap<const Stmt *, Destination> Breaks, Continues;
};

} // namespace clang::unrecurse

#endif
