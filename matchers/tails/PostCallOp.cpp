#include "matchers/tails/PostCallOp.h"

namespace clang::unrecurse {

/// Whether every evaluation of \p E dereferences \p Pointer.
static bool alwaysDereferences(const Expr *E, const ValueDecl *Pointer,
                               const Function &F) {
  auto Always = [&](const Stmt *Part) {
    return isa<Expr>(Part) && alwaysDereferences(cast<Expr>(Part), Pointer, F);
  };
  auto Branches = [](const Stmt *S) {
    return isShortCircuit(S) || isa<StmtExpr>(S);
  };
  if (!findNode(E, Branches))
    return F.effectsOf(E).Dereferenced.contains(Pointer);
  E = bare(E);
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E))
    return Always(Choice->getCond()) ||
           (Always(Choice->getTrueExpr()) && Always(Choice->getFalseExpr()));
  return Branches(E) ? Always(*E->child_begin())
                     : llvm::any_of(writtenArguments(E), Always);
}

bool CallContext::canPrecede(const Effects &Moved, const Expr *Rest,
                             bool Conditional) const {
  Effects Passed = F.effectsOf(Rest);
  if (Earlier)
    Passed |= F.effectsOf(Earlier);
  bool MayBeSkipped =
      Conditional || CalleeEffects.MayThrow || CalleeEffects.MayExit;
  bool Safe = !Moved.MayTrap &&
              llvm::all_of(Moved.Dereferenced, [&](const ValueDecl *Pointer) {
                return alwaysDereferences(Rest, Pointer, F) ||
                       (Earlier && alwaysDereferences(Earlier, Pointer, F));
              });
  Effects Others = CalleeEffects;
  Others |= Passed;
  // Locals are gone after a throw, so the order of the two does not show.
  Others.MayThrow = false;
  return Moved.isQuiet() && !Moved.conflictsWith(Others) &&
         (Safe || !MayBeSkipped);
}

} // namespace clang::unrecurse
