// A whole program: independent units and a main function that runs them.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_PROGRAM_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_PROGRAM_H

#include "Dialect.h"
#include "Kinds.h"
#include <map>
#include <optional>
#include <set>

namespace unrecurse::fuzz {

struct Program {
  uint64_t Seed = 0;
  Dialect Lang;
  std::vector<std::string> Units;
  std::map<std::string, const UnitKind *> KindOf;
  /// The units whose meaning depends on a macro or on OpenMP.
  std::set<std::string> Configurable;
  /// The kinds that the units were drawn from; empty for all.
  std::vector<std::string> Kinds;
  std::string Text;
};

/// A unit depends only on the seed, the language, the kinds and its own number,
/// so it is the same whichever others are asked for.
Program generateProgram(uint64_t Seed, Language Wanted,
                        llvm::ArrayRef<std::string> Kinds,
                        llvm::ArrayRef<unsigned> UnitNumbers);

/// \p Whole with only the units that are \p Wanted.
Program partOf(const Program &Whole,
               llvm::function_ref<bool(const std::string &Unit)> Wanted);

/// The number of the unit that has the function \p Name: 7 for f7 and f7b.
std::optional<unsigned> unitNumber(llvm::StringRef Name);

/// Finds the units in a program's text, rewritten or not.
class UnitIndex {
public:
  explicit UnitIndex(llvm::StringRef Text);

  /// Empty for a line of no unit, such as one of pasted support code.
  std::string unitAt(unsigned Line) const;

private:
  std::vector<std::string> UnitByLine;
};

} // namespace unrecurse::fuzz

#endif
