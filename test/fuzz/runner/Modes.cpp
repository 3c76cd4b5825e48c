#include "Modes.h"

namespace unrecurse::fuzz {

constexpr llvm::StringLiteral ThirdMode = "options";

std::vector<Mode> modesFor(uint64_t Seed) {
  std::vector<Mode> Modes = {{"cheapest", {}}, {"frames", {"--form=frames"}}};
  // The lowest bit chooses the compiler.
  uint64_t Turn = Seed / 2 % 4;
  if (Turn % 2 == 1)
    return Modes;
  std::vector<std::string> Options = {
      "--assume=distinct-nodes",
      Turn == 0 ? "--fuse" : "--form=accumulator-parameter"};
  Modes.push_back({ThirdMode.str(), Options, /*AssumesDistinctNodes=*/true});
  return Modes;
}

bool hasFloor(llvm::StringRef ModeName) { return ModeName != ThirdMode; }

} // namespace unrecurse::fuzz
