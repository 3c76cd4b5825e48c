// The grammar of statements that hold no others, and of blocks.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_STATEMENTS_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_STATEMENTS_H

#include "Context.h"

namespace unrecurse::fuzz {

/// Makes \p Value part of the function's observable behaviour.
std::string observe(Context &C, const std::string &Value);

/// Ends a scope, and observes its unused variables to avoid a warning.
std::string closeScope(Context &C);

/// One statement that neither declares nor jumps.
std::string simpleStatement(Context &C);

/// \p Statements under a directive that only some configurations satisfy.
std::string conditionally(Random &Dice, const std::string &Statements);
/// Lines that trace \p Value, or change \p Place, in only some configurations.
std::string configuredRead(Random &Dice, const std::string &Value);
std::string configuredWrite(Random &Dice, const std::string &Place);
/// One of those. It names no local, so it is no reason to decline.
std::string configuredStatement(Random &Dice);

std::string returnStatement(Context &C);
std::string throwStatement(Context &C);
/// Any of return, break, continue, goto and throw that is allowed here.
std::string jump(Context &C);

/// Up to \p Most statements in the current scope.
std::string statements(Context &C, unsigned Depth, unsigned Most);

/// Statements in braces, which end in a jump with the given chance.
std::string block(Context &C, unsigned Depth, unsigned JumpPercent);

} // namespace unrecurse::fuzz

#endif
