// What the declaration and the type of a variable ask of the place that it
// moves to: alignment, attributes, and access to its special members.
#ifndef UNRECURSE_MATCHERS_LOWERING_PLACEMENT_H
#define UNRECURSE_MATCHERS_LOWERING_PLACEMENT_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// Pins the variables of \p P that only resident frames can align, and gives
/// an Obstacle to those that no frame can hold.
void checkPlacement(Plan &P, Verdict &Outcome);

/// Whether \p Var has an attribute or an asm label that is not written again
/// when its declaration is.
bool hasOtherAttribute(const VarDecl *Var);

} // namespace clang::unrecurse

#endif
