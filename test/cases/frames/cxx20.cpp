// What C++20 adds to a recursive function.
// std: c++20
// deep: 20000
#include "probe.h"
#include <compare>
#include <concepts>
#include <initializer_list>

struct Version {
  long part;
  const Version *major;

  std::strong_ordering operator<=>(const Version &other) const {
    if (major && other.major)
      if (auto order = *major <=> *other.major; order != 0) return order;
    return part <=> other.part;
  }
};

// A template without the keyword.
long fold(std::integral auto n, auto &&combine) {
  if (n == 0) [[unlikely]] {
    return 1;
  }
  return combine(fold(decltype(n)(n - 1), combine), n);
}

// Written and invented template parameters, round a cycle.
template <class T> long odd(long n, const T &, const auto &step);
long even(long n, const auto &step) { return n <= 0 ? 1 : odd(n - step, step, step) * 3 % 101; }
template <class T> long odd(long n, const T &, const auto &step) { return n <= 0 ? 0 : even(n - step, step) + 2; }

struct Stats { long nodes = 0, depth = 0; };

template <class Count>
  requires std::signed_integral<Count>
[[nodiscard]] Stats survey(Count n) {
  if (n <= 0) return {.nodes = 1};
  Stats all{.nodes = 1, .depth = 0};
  // The range-for has a statement of its own.
  for (Scope pass(n); Count child : {Count(0), Count(n - 1)}) {
    const auto [nodes, depth] = survey(child);
    all = {.nodes = all.nodes + nodes, .depth = depth + 1};
  }
  return all;
}

enum class Colour { Red, Black };
Colour paint(long n) {
  using enum Colour;
  if (n == 0) return Black;
  switch (paint(n - 1)) {
  [[likely]] case Red:
    return Black;
  case Black:
    break;
  }
  return n % 3 ? Red : Black;
}

static void run(long n) {
  const Version *a = new Version{1, nullptr}, *b = new Version{1, nullptr};
  for (long i = 0; i < n; ++i) {
    a = new Version{i, a};
    b = new Version{i == n / 2 ? i + 1 : i, b};
  }
  note("less", *a < *b);
  note("fold", fold(n, [](long below, long at) { return (below * 5 + at) % 1009; }));
  note("fold int", fold(int(n), [](long below, int at) { return at - below / 2; }));
  note("even", even(n, 1));
  note("survey", survey(n).nodes);
  note("depth", survey(3).depth);
  note("paint", long(paint(n)));
}
