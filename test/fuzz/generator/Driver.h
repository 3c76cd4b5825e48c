// The code that runs a unit on several inputs.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_DRIVER_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_DRIVER_H

#include "Context.h"

namespace unrecurse::fuzz {

/// Deep enough to outgrow the local buffer of a frame stack.
constexpr unsigned DeepRun = 40;

/// \p Statements in a block of their own, with any exception traced.
std::string attempt(bool Throws, const std::string &Statements);

/// Defines `run_NAME`, which runs \p Statements for several values of `seed`,
/// of `n` up to \p Depth, and of `T` if \p IsTemplate. If the unit goes deep,
/// a run of thousands of levels follows.
std::string driver(UnitContext &Unit, const std::string &Statements,
                   unsigned Depth, bool IsTemplate);

} // namespace unrecurse::fuzz

#endif
