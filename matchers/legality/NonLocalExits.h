// Ways out of a function that skip the code which frees its frames.
#ifndef UNRECURSE_MATCHERS_LEGALITY_NONLOCALEXITS_H
#define UNRECURSE_MATCHERS_LEGALITY_NONLOCALEXITS_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// A call by which \p F may be left without unwinding while the program goes
/// on. In a program that has a `longjmp`, any code that is not visible may.
std::optional<Refusal> findLongJump(const Function &F);

/// A call by which the thread may exit from inside \p F.
std::optional<Refusal> findThreadExit(const Function &F);

} // namespace clang::unrecurse

#endif
