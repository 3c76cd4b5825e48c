// A whole program: independent units and a main function that runs them.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_PROGRAM_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_PROGRAM_H

#include "Dialect.h"
#include "Kinds.h"
#include <map>
#include <optional>

namespace unrecurse::fuzz {

struct Program {
  uint64_t Seed = 0;
  Dialect Lang;
  std::vector<std::string> Units;
  std::map<std::string, const UnitKind *> KindOf;
  /// The kinds that the units were drawn from; empty for all.
  std::vector<std::string> Kinds;
  std::string Text;
};

/// A unit depends only on the seed, the language, the kinds and its own number,
/// so it is the same whichever others are asked for.
Program generateProgram(uint64_t Seed, Language Wanted,
                        llvm::ArrayRef<std::string> Kinds,
                        llvm::ArrayRef<unsigned> UnitNumbers);

/// \p Whole without the units that may reach a node twice.
Program withDistinctNodes(const Program &Whole);

/// The number of the unit that has the function \p Name: 7 for f7 and f7b.
std::optional<unsigned> unitNumber(llvm::StringRef Name);

/// The unit at \p Line of a program's text, rewritten or not; empty if none.
std::string unitAtLine(llvm::StringRef Text, unsigned Line);

} // namespace unrecurse::fuzz

#endif
