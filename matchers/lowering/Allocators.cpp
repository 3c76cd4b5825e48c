// From C++17 on, `new T(f())` allocates before it calls `f`. A plan allocates
// after the call, which a user's `operator new` may be able to observe.
#include "matchers/lowering/Splitter.h"

namespace clang::unrecurse {

static Effects effectsOfOperator(const FunctionDecl *Operator,
                                 const Function &F) {
  if (!Operator || Operator->isReplaceableGlobalAllocationFunction())
    return {};
  const Effects &Does = F.unit().Effects.ofCalling(Operator);
  return Does.Opaque ? Effects() : Does;
}

static Effects effectsApartFromAllocating(const Function &F) {
  SmallVector<const Expr *, 4> Allocations;
  forEachNode(F.body(), [&](const Stmt *S) {
    if (const auto *New = dyn_cast<CXXNewExpr>(S))
      Allocations.push_back(New);
  });
  return F.effectsOf(F.body(), Allocations);
}

bool showsLateAllocation(const Expr *New, const Function &F,
                         const Effects &CalleeEffects) {
  const Expr *Initializer = cast<CXXNewExpr>(New)->getInitializer();
  if (!F.context().getLangOpts().CPlusPlus17 || !Initializer ||
      !F.containsSite(Initializer))
    return false;
  return llvm::any_of(
      F.instantiationsOf(New), [&](const InstantiatedExpr &Each) {
        const auto *Seen = cast<CXXNewExpr>(Each.Bare);
        Effects Allocating = effectsOfOperator(Seen->getOperatorNew(), F);
        if (CalleeEffects.MayThrow &&
            effectsOfOperator(Seen->getOperatorDelete(), F).Observable)
          return true;
        if (Allocating.isQuiet())
          return false;
        Effects Rest = effectsApartFromAllocating(F);
        // An allocator that may exit is taken to print only its reason for
        // exiting.
        bool Prints = Allocating.Observable && !Allocating.MayExit;
        return (Prints && (Rest.Observable || Rest.MayThrow)) ||
               llvm::any_of(Allocating.Writes, [&](const Place &Written) {
                 return Written.Name && Rest.Reads.contains(Written) &&
                        !Rest.Writes.contains(Written);
               });
      });
}

} // namespace clang::unrecurse
