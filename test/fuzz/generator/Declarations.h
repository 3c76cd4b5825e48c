// Declarations of local variables. Each adds its variable to the scope.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_DECLARATIONS_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_DECLARATIONS_H

#include "Context.h"

namespace unrecurse::fuzz {

std::string declaration(Context &C);

/// Keeps the result of a call that is the whole initialiser, which is allowed
/// for any callee. A void call is a statement of its own.
std::string keepResult(Context &C, const Signature &Callee);

void declareParameter(Context &C, const Parameter &P);

} // namespace unrecurse::fuzz

#endif
