// Lets the results of different calls share a variable, and so a field of the
// frame.
//
//   case Add: return f(e->left) + f(e->right);
//   case Mul: return f(e->left) * f(e->right);     both keep `left`
//
// Right if neither result is still needed when the other one arrives.
#ifndef UNRECURSE_MATCHERS_LOWERING_RESULTSHARING_H
#define UNRECURSE_MATCHERS_LOWERING_RESULTSHARING_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// The calls must know their live values.
void shareResults(Plan &P);

} // namespace clang::unrecurse

#endif
