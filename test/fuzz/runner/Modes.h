// The options with which a program is rewritten.

#ifndef UNRECURSE_TEST_FUZZ_RUNNER_MODES_H
#define UNRECURSE_TEST_FUZZ_RUNNER_MODES_H

#include "../generator/Program.h"

namespace unrecurse::fuzz {

struct Mode {
  /// The units that a mode is given. The others would only cost time, or break
  /// an assumption.
  enum class Takes : uint8_t {
    All,
    /// Those that the first mode gave a form cheaper than frames.
    Cheap,
    /// Those that reach no node twice.
    Distinct,
    /// Those that the other configuration may change, which the tool is given.
    Configurable
  };

  std::string Name;
  Takes Units = Takes::All;
  std::vector<std::string> Options = {};
  /// The rewrite has tail calls, which only an optimizer removes.
  bool LeavesTailCalls = false;
};

/// The mode `cheapest`, and one more that the seed chooses.
std::vector<Mode> modesFor(uint64_t Seed);

/// Whether the mode must rewrite the share that `--at-least` asks for.
bool hasFloor(llvm::StringRef ModeName);

} // namespace unrecurse::fuzz

#endif
