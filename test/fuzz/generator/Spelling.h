// The many ways to write one choice between the exits of a function.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_SPELLING_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_SPELLING_H

#include "Random.h"
#include "llvm/ADT/ArrayRef.h"

namespace unrecurse::fuzz {

struct Exit {
  std::string Statements;
  /// Empty in a void function.
  std::string Value;
  /// The value names an owner, which only `return` moves by itself.
  bool NeedsMove = false;
};

/// An exit that is taken under a condition.
struct Branch {
  std::string Condition;
  std::string Opposite;
  Exit Taken;
};

/// The branch for a \p Pointer that is null.
Branch ifNull(Random &Dice, const std::string &Pointer, Exit Taken);

/// \p Head, such as `if (x)`, and \p Statements, in braces if they need any.
std::string controlled(const std::string &Head, const std::string &Statements);

/// A body that takes the first of \p Branches that applies, or else \p Last.
/// It has early returns, else-branches, a named result of \p Type, or `?:`.
std::string spellExits(Random &Dice, const std::string &Type,
                       llvm::ArrayRef<Branch> Branches, const Exit &Last);

} // namespace unrecurse::fuzz

#endif
