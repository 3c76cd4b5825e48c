// Finds which variables each operation uses, and from that what frames hold.
#ifndef UNRECURSE_MATCHERS_LOWERING_LIVENESS_H
#define UNRECURSE_MATCHERS_LOWERING_LIVENESS_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// The variables that \p Single reads or changes, apart from its arms and
/// exits.
Variables usesOf(const Op &Single, const Plan &P);

Variables usesOf(const Value &Used, const Plan &P);

/// The variables that \p Ops and all that is nested in them use.
Variables usesOf(const Block &Ops, const Plan &P);

/// Sets BlockLocal and Saved on the variables of \p P, and Live on its calls.
void planStorage(Plan &P, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
