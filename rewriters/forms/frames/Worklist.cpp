// worklist: all pending work is of one kind, so a frame needs no tag.
//
//   Tree *node = new Tree(sorted[middle]);
//   node->left = build(sorted, low, middle - 1);
//   node->right = build(sorted, middle + 1, high);
//   return node;
//
// becomes, inside a loop,
//
//   Tree *node = new Tree(sorted[middle]);
//   *hole = node;
//   if (middle + 1 <= high)
//     pending.push_back({middle + 1, high, &node->right});
//   high = middle - 1;
//   hole = &node->left;
//
// No shape is recognised here. The passes simplify the continuations, each
// under its own conditions, and the form is whatever they leave: no frames, one
// kind of them, or several.
#include "matchers/legality/Checks.h"
#include "matchers/passes/Planning.h"
#include "matchers/structures/FinishedCell.h"
#include "rewriters/forms/frames/Frames.h"

namespace clang::unrecurse {

bool tryWorklist(const Candidate &C, RewriteContext &RC) {
  const Function &F = C.function();
  std::unique_ptr<Plan> P = planSimplified(*C.Cycle);
  if (!P)
    return false;
  // The plain plan of tryFrames() may succeed where this one fails.
  RewriteContext Trial(RC.TU);
  Trial.AvoidsRuntime = RC.AvoidsRuntime;
  auto IsPlain = [&](QualType T) {
    return T->isVoidType() || T->isReferenceType() || F.isPlain(T);
  };
  if (!P->resumePoints().empty())
    checkForFrames(F, Trial.Outcome);
  if (Trial.Outcome.refused() ||
      (F.isConstexpr() && !F.holdsForResult(IsPlain)) ||
      !writeSpilledFrames(Trial, *P, C.Cycle->effects()) ||
      Trial.Outcome.refused() || !Trial.Macros.empty())
    return false;
  RC.Result = std::move(Trial.Result);
  if (RC.Result.Shape != Form::Recycle || findLinkToHoldFrame(*P))
    RC.Result.Former = Form::Frames;
  return true;
}

} // namespace clang::unrecurse
