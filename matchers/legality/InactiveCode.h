// Finds code of other configurations that a rewrite would get wrong.
#ifndef UNRECURSE_MATCHERS_LEGALITY_INACTIVECODE_H
#define UNRECURSE_MATCHERS_LEGALITY_INACTIVECODE_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/BodyText.h"

namespace clang::unrecurse {

/// What a form does with a `return` that another configuration compiles.
enum class InactiveReturns { Refused, Kept, Wrapped };

/// Refuses if a rewrite would break code that other configurations compile.
void checkInactiveCode(const Function &F, const BodyText &Body,
                       InactiveReturns Returns, Verdict &Outcome);

/// The operands of the `return` statements in inactive branches.
std::vector<Span> inactiveResults(const Function &F, const BodyText &Body);

} // namespace clang::unrecurse

#endif
