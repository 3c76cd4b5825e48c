// The checks that decide whether a form may be applied to a group. Each check
// records its reason for refusing in a Verdict.
#ifndef UNRECURSE_MATCHERS_LEGALITY_CHECKS_H
#define UNRECURSE_MATCHERS_LEGALITY_CHECKS_H

#include "matchers/function/BodyText.h"
#include "matchers/legality/Recursion.h"

namespace clang::unrecurse {

// In Obstacles.cpp.

/// Checks the kinds of functions and calls that make up the cycle.
void checkGroup(const Group &G, Unit &TheUnit, Verdict &Outcome);

/// Checks the statements of \p F and the positions of its recursive calls.
void checkBody(const Function &F, Verdict &Outcome);

// In VaryingSyntax.cpp.

/// Refuses if the parameters, a recursive call or the end of a loop may differ.
void checkVaryingSyntax(const Function &F, Verdict &Outcome);

/// Whether \p F is noexcept in this configuration or in another.
bool mayBeNoexcept(const Function &F);

// In InactiveCode.cpp.

/// What a form does with a `return` that another configuration compiles.
enum class InactiveReturns { Refused, Kept, Wrapped };

/// Refuses if a rewrite would break code that other configurations compile.
void checkInactiveCode(const Function &F, const BodyText &Body,
                       InactiveReturns Returns, Verdict &Outcome);

/// The operands of the `return` statements in inactive branches.
std::vector<Span> inactiveResults(const Function &F, const BodyText &Body);

// In FrameObstacles.cpp.

/// Refuses if the variables or the result of \p F cannot live in frames.
void checkForFrames(const Function &F, Verdict &Outcome);

/// Refuses if a driver cannot run the frames of \p Cycle.
void checkForDriver(const Recursion &Cycle, Verdict &Outcome);

// In LateOverloads.cpp.

/// Refuses if a call in \p F might choose another function once the variables
/// live in a frame.
void checkLateOverloads(const Function &F, Verdict &Outcome);

// In NonLocalExits.cpp.

/// A call through which \p F may be left without unwinding. In a program that
/// uses `longjmp`, that is any call of code without a body here.
std::optional<Refusal> findLongJump(const Function &F);

/// Refuses if the thread may exit below a `try` of \p F. A driver stores an
/// exception until it reaches its handler, which forced unwinding forbids.
void checkThreadExit(const Function &F, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
