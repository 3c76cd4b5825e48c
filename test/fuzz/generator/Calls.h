// Calls to the functions of the group.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_CALLS_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_CALLS_H

#include "Context.h"

namespace unrecurse::fuzz {

/// A function of the group that \p Fits, or null.
const Signature *pickCallee(Context &C,
                            llvm::function_ref<bool(const Signature &)> Fits);

/// A call with a smaller depth, which needs the widest access. With
/// \p IsReturned, a reference result cannot refer to a local of the caller.
std::string call(Context &C, const Signature &Callee, unsigned Depth,
                 bool IsReturned = false);

/// An lvalue of type long that a callee may write to.
std::string lend(Context &C, bool MustOutlive);

/// A pointer to a chain of links, perhaps null.
std::string link(Context &C);

} // namespace unrecurse::fuzz

#endif
