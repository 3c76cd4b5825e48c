// Ways out of a function that skip the code which frees its frames.
#ifndef UNRECURSE_MATCHERS_LEGALITY_NONLOCALEXITS_H
#define UNRECURSE_MATCHERS_LEGALITY_NONLOCALEXITS_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// A call through which \p F may be left without unwinding. In a program that
/// uses `longjmp`, that is any call of code without a body here.
std::optional<Refusal> findLongJump(const Function &F);

/// Refuses if the thread may exit below a `try` of \p F. A driver stores an
/// exception until it reaches its handler, which forced unwinding forbids.
void checkThreadExit(const Function &F, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
