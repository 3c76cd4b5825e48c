// The only source of chance, so that a seed means the same program anywhere.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_RANDOM_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_RANDOM_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/ErrorHandling.h"
#include <cstdint>
#include <initializer_list>
#include <random>
#include <string>
#include <vector>

namespace unrecurse::fuzz {

/// One alternative of a grammar rule. A weight of zero rules it out.
template <typename T> struct Production {
  unsigned Weight;
  llvm::function_ref<T()> Make;
};

inline unsigned when(bool Applies, unsigned Weight) {
  return Applies ? Weight : 0;
}

/// Avoids the standard distributions, whose results differ between libraries.
class Random {
public:
  /// Streams of one seed are independent of each other.
  Random(uint64_t Seed, uint64_t Stream) : Engine((Seed << 20) + Stream) {}

  unsigned below(size_t Limit) { return Engine() % Limit; }
  unsigned between(unsigned Low, unsigned High) {
    return Low + below(High - Low + 1);
  }
  bool chance(unsigned Percent) { return below(100) < Percent; }

  template <typename T> T pick(std::initializer_list<T> Choices) {
    return Choices.begin()[below(Choices.size())];
  }
  template <typename T> T pick(const std::vector<T> &Choices) {
    return Choices[below(Choices.size())];
  }
  std::string word(std::initializer_list<const char *> Choices) {
    return pick(Choices);
  }
  std::string number(unsigned Low, unsigned High) {
    return std::to_string(between(Low, High));
  }

  template <typename T = std::string>
  T choose(std::initializer_list<Production<T>> Rule) {
    unsigned Total = 0;
    for (const Production<T> &Alternative : Rule)
      Total += Alternative.Weight;
    unsigned Drawn = below(Total);
    for (const Production<T> &Alternative : Rule) {
      if (Drawn < Alternative.Weight)
        return Alternative.Make();
      Drawn -= Alternative.Weight;
    }
    llvm_unreachable("the draw is below the sum of the weights");
  }

private:
  std::mt19937_64 Engine;
};

} // namespace unrecurse::fuzz

#endif
