// An operand is copied whole, so a jump out of a GNU statement expression in it
// would leave the new loop, and not just one call.
//
//   int key = ({ if (!t) return 0; t->key; });
#include "matchers/function/Queries.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

/// Whether \p Jump, which is inside \p Operand, goes to a place outside it.
static bool leaves(const Stmt *Jump, const Stmt *Operand, const Function &F) {
  if (const auto *Goto = dyn_cast<GotoStmt>(Jump))
    return !findNode(Operand, [&](const Stmt *S) {
      return S == Goto->getLabel()->getStmt();
    });
  if (!isa<BreakStmt, ContinueStmt>(Jump))
    return false;
  for (const Stmt *S = Jump; S && S != Operand; S = F.parent(S))
    if (isLoop(S) || (isa<SwitchStmt>(S) && isa<BreakStmt>(Jump)))
      return false;
  return true;
}

void checkJumpsInOperands(Plan &P, bool KeepsReturns, Verdict &Outcome) {
  auto Check = [&](const Value &Used) {
    walk(Used.E, [&](const Stmt *S) {
      if (isa<ReturnStmt>(S) ? !KeepsReturns : leaves(S, Used.E, P.F))
        Outcome.refuse(S->getBeginLoc(),
                       "this jumps out of a statement expression",
                       "write it as a statement of its own");
      return !isa<LambdaExpr>(S) && !P.Evaluated.contains(dyn_cast<Expr>(S));
    });
  };
  forEachOp(P, [&](const Op &Each) {
    for (const Value &Used : llvm::concat<const Value>(
             ArrayRef(Each.Operand), ArrayRef(Each.Object), Each.Arguments))
      if (Used.E)
        Check(Used);
  });
}

} // namespace clang::unrecurse
