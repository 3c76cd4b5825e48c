// Checks the post-call operations of a function together, once each has been
// recognised.
#include "matchers/ast/Types.h"
#include "matchers/legality/Checks.h"
#include "matchers/tails/TailCalls.h"

namespace clang::unrecurse {

using Kind = PostCallOp::Kind;

/// A sum of literals up to this cannot overflow before the stack would have.
static constexpr unsigned SmallStep = 8;

static bool canMerge(const PostCallOp *A, const PostCallOp *B) {
  return A->Is == B->Is || (A->isAffine() && B->isAffine()) ||
         (A->isHole() && B->isHole());
}

static bool checkAccumulator(TailCallInfo &Found,
                             ArrayRef<const PostCallOp *> All,
                             const Function &F, const Effects &CalleeEffects) {
  QualType Result = F.decl()->getReturnType();
  auto IsResult = [&](QualType T) { return isSameUnqualified(T, Result); };
  // A `longjmp` would leak the string, and the type of another configuration
  // may not be associative.
  if ((All[0]->Is == Kind::Prepend && findLongJump(F)) ||
      F.unit().Configs.variationOf(Result) != Configurations::Variation::None ||
      hasResultOfVaryingMacro(F.decl(), F.unit().Configs.Files) ||
      llvm::any_of(All, [&](const PostCallOp *Work) {
        return mayHaveOtherTypeElsewhere(Work->Whole, F.unit().Configs);
      }))
    return false;
  // With no result to return, compilers would warn that the sum is unused.
  auto Throws = [](const Expr *Base) { return isa<CXXThrowExpr>(bare(Base)); };
  auto ShortCircuits = [&](const Expr *E) {
    const auto *Binary = dyn_cast<BinaryOperator>(E);
    return Binary && Binary->isLogicalOp() && !Found.Work.contains(E);
  };
  if (llvm::all_of(Found.Bases, Throws) &&
      llvm::none_of(Found.Spine, ShortCircuits))
    return false;
  bool Fits = llvm::all_of(Found.Bases, [&](const Expr *Base) {
    return Throws(Base) || F.holdsFor(Base, [&](QualType T) {
      if (All[0]->Is == Kind::Prepend)
        return IsResult(T) || T->isPointerType() || T->isArrayType();
      return Result->isIntegerType() ? T->isIntegralOrUnscopedEnumerationType()
                                     : T->isArithmeticType();
    });
  });
  // A sum of values that are never negative overflows only if the original
  // does. But after a throw or an exit the original adds nothing, so the values
  // must then be small.
  auto IsLarge = [&](const Stmt *S) {
    const auto *Literal = dyn_cast<IntegerLiteral>(S);
    return Literal && Literal->getValue().ugt(SmallStep) &&
           (CalleeEffects.MayThrow || CalleeEffects.MayExit);
  };
  bool Monotonic = llvm::all_of(All,
                                [&](const PostCallOp *Work) {
                                  return Work->Is == Kind::Add &&
                                         (!Work->Operand ||
                                          isNeverNegative(Work->Operand)) &&
                                         !findNode(Work->Operand, IsLarge) &&
                                         F.holdsFor(Work->Whole, IsResult);
                                }) &&
                   llvm::all_of(Found.Bases, [&](const Expr *E) {
                     return isNeverNegative(E);
                   });
  Found.Wraps = All[0]->isAffine() && Result->isIntegerType() && !Monotonic &&
                (Result->isSignedIntegerType() ||
                 F.context().isPromotableIntegerType(Result));
  return Fits;
}

static bool checkHoles(TailCallInfo &Found, ArrayRef<const PostCallOp *> All,
                       const Function &F, const Effects &CalleeEffects) {
  if (!canLinkEarly(All, F) || findLongJump(F))
    return false;
  bool Owning = !F.instances()[0]->getReturnType()->isPointerType();
  bool IsPure = F.holdsForResult(
      [&](QualType T) { return F.unit().Effects.hasPureDestructor(T); });
  auto IsFill = [](const PostCallOp *Work) { return Work->Is == Kind::Fill; };
  // Filling a link that is not empty would destroy its node at another time.
  if (Owning && !IsPure && !llvm::all_of(All, [&](const PostCallOp *Work) {
        return IsFill(Work) || !isa<ParmVarDecl>(variableOf(Work->Operand));
      }))
    return false;
  if (!CalleeEffects.MayThrow || F.isNoexcept())
    return true;
  bool OneLink = llvm::all_of(All, [&](const PostCallOp *Work) {
    return Work->Link->getName() == All[0]->Link->getName() &&
           (!IsFill(Work) ||
            isSameUnqualified(
                Work->Node, linkedType(F.instances().back()->getReturnType())));
  });
  if (Owning) {
    Found.FreesOnThrow = OneLink && !F.isConstexpr();
    return IsPure;
  }
  Found.FreesOnThrow = llvm::any_of(All, IsFill);
  return !Found.FreesOnThrow ||
         (OneLink && !F.isConstexpr() &&
          llvm::all_of(All, [&](const PostCallOp *Work) {
            return IsFill(Work) && isUndoneByDelete(Work->Whole, F);
          }));
}

bool canDoWorkFirst(TailCallInfo &Found, const Function &F,
                    const Effects &CalleeEffects) {
  SmallVector<const PostCallOp *, 4> All;
  for (const auto &[Whole, Work] : Found.Work)
    All.push_back(&Work);
  if (All.empty())
    return true;
  auto MergesWithFirst = [&](auto *Work) { return canMerge(All[0], Work); };
  if (!llvm::all_of(All, MergesWithFirst) || canComplete(F.body()))
    return false;
  if (!All[0]->isHole())
    return checkAccumulator(Found, All, F, CalleeEffects);
  // Freeing the nodes needs a `try`, which not all configurations may allow.
  return checkHoles(Found, All, F, CalleeEffects) &&
         !(Found.FreesOnThrow &&
           F.unit().Configs.Files.hasConditionalOn("exception"));
}

} // namespace clang::unrecurse
