// In a template, a frame's type depends on the template's arguments, and so
// does a call with an argument from it. Such a call is resolved at the
// instantiation, where it also sees overloads that are declared further down.
#ifndef UNRECURSE_MATCHERS_LEGALITY_LATEOVERLOADS_H
#define UNRECURSE_MATCHERS_LEGALITY_LATEOVERLOADS_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// Refuses if a call in \p F might choose another function once the variables
/// live in a frame.
void checkLateOverloads(const Function &F, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
