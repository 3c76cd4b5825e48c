// What no form can rewrite.
#ifndef UNRECURSE_MATCHERS_LEGALITY_OBSTACLES_H
#define UNRECURSE_MATCHERS_LEGALITY_OBSTACLES_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// Checks the kinds of functions and calls that make up the cycle.
void checkGroup(const Group &G, Unit &TheUnit, Verdict &Outcome);

/// Checks the statements of \p F and the positions of its recursive calls.
void checkBody(const Function &F, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
