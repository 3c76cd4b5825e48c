#include "Modes.h"

namespace unrecurse::fuzz {

static Mode secondMode(uint64_t Seed) {
  using enum Mode::Takes;
  // The lowest bit chooses the compiler.
  uint64_t Turn = Seed / 2 % 8;
  if (Turn % 2 == 0)
    return {"reconfigured", Configurable};
  if (Turn % 4 == 1)
    return {"frames", Cheap, {"--form=frames"}};
  if (Turn == 3)
    return {"options", Distinct, {"--assume=distinct-nodes", "--fuse"}};
  return {"options",
          Distinct,
          {"--assume=distinct-nodes", "--form=accumulator-parameter"},
          /*LeavesTailCalls=*/true};
}

std::vector<Mode> modesFor(uint64_t Seed) {
  return {{"cheapest"}, secondMode(Seed)};
}

bool hasFloor(llvm::StringRef ModeName) {
  return ModeName == "cheapest" || ModeName == "frames";
}

} // namespace unrecurse::fuzz
