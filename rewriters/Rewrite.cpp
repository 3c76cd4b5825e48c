#include "rewriters/Rewrite.h"
#include "matchers/Recursion.h"
#include "rewriters/Positions.h"

namespace clang::unrecurse {

void rewrite(const Group &G, Unit &TheUnit, Preprocessor &, const Settings &,
             Finding &Found) {
  Verdict Outcome;
  Recursion Cycle(G, TheUnit, Outcome);
  Outcome.refuse(G.Patterns[0]->getLocation(), "no form fits it");
  const Refusal &Why = *Outcome.refusal();
  Found.Declined = {positionOf(Why.Where, TheUnit.Ctx.getSourceManager()),
                    Why.Reason};
  Found.Advice = Why.Advice;
}

} // namespace clang::unrecurse
