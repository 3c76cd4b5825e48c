// Finds the calls after which nothing remains to be done, or only work that can
// be done first. They need no frame.
#ifndef UNRECURSE_MATCHERS_TAILS_TAILCALLS_H
#define UNRECURSE_MATCHERS_TAILS_TAILCALLS_H

#include "matchers/function/Parameters.h"
#include "matchers/tails/PostCallOp.h"
#include "llvm/ADT/MapVector.h"

namespace clang::unrecurse {

struct TailCallInfo {
  /// The calls that need no frame.
  llvm::DenseSet<const Expr *> Calls;
  /// The bare expressions on the way from a result down to one of the Calls.
  llvm::DenseSet<const Expr *> Spine;
  /// What is done to their results, by the expression that does it.
  llvm::MapVector<const Expr *, PostCallOp> Work;
  /// Variables that hold the result of a call. The call is moved to their use.
  llvm::DenseMap<const VarDecl *, const Expr *> Postponed;
  /// Expression statements after which the function returns.
  llvm::DenseSet<const Stmt *> Final;
  /// Statements whose work is done elsewhere.
  llvm::DenseSet<const Stmt *> Dropped;

  /// The results of the base cases, which have no recursive call.
  SmallVector<const Expr *, 4> Bases;

  /// A sum could overflow in its new order, and so is formed unsigned.
  bool Wraps = false;
  /// An exception must free the nodes that were constructed early.
  bool FreesOnThrow = false;

  /// The postponed call that \p E names, or else bare(E).
  const Expr *resolve(const Expr *E) const;
  const PostCallOp *firstWork() const {
    return Work.empty() ? nullptr : &Work.front().second;
  }
  Form form() const;
};

/// Whether a call's arguments can take the place of its caller's parameters.
using Replaceable = llvm::function_ref<bool(const CallSite &)>;

/// The plain tail calls of \p F.
TailCallInfo findTailCalls(const Function &F, Replaceable CanReplace);

/// None unless every call of \p F can do without a frame.
std::optional<TailCallInfo> findLoop(const Function &F,
                                     const Effects &CalleeEffects,
                                     Replaceable CanReplace);

/// Whether all of \p Found.Work fits one accumulator or one hole. Sets Wraps
/// and FreesOnThrow.
bool canDoWorkFirst(TailCallInfo &Found, const Function &F,
                    const Effects &CalleeEffects);

/// Whether the arms of \p Choice can each be returned on their own.
bool canReturnArms(const ConditionalOperator *Choice, const Function &F);

} // namespace clang::unrecurse

#endif
