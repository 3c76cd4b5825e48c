// The options with which a program is rewritten.

#ifndef UNRECURSE_TEST_FUZZ_RUNNER_MODES_H
#define UNRECURSE_TEST_FUZZ_RUNNER_MODES_H

#include "../generator/Program.h"

namespace unrecurse::fuzz {

struct Mode {
  std::string Name;
  std::vector<std::string> Options;
  /// Is given only the units that reach no node twice.
  bool AssumesDistinctNodes = false;
};

/// Two modes for every seed, and a third for half of them.
std::vector<Mode> modesFor(uint64_t Seed);

/// Whether the mode must rewrite the share that `--at-least` asks for.
bool hasFloor(llvm::StringRef ModeName);

} // namespace unrecurse::fuzz

#endif
