// These stay usable in constant expressions, or are declined.
// std: c++20
// deep: 5000
// may-decline
#include "probe.h"

constexpr long josephus(long n) { return n <= 1 ? 0 : (josephus(n - 1) + 3) % n; }
static_assert(josephus(7) == 3);

constexpr long comb(long n) {
  if (n <= 0) return 1;
  long teeth[2] = {comb(0), comb(n - 1)};
  return (teeth[0] + 2 * teeth[1]) % 1009;
}
static long sized[comb(3)];

// Never runs at run time, so it is no finding.
consteval long factorial(long n) { return n ? n * factorial(n - 1) : 1; }

struct Tally {
  long *count;
  constexpr ~Tally() { ++*count; }
};
constexpr long unwound(long n, long *count) {
  Tally tally{count};
  if (n == 0) return 0;
  long below = unwound(n - 1, count);
  return below + *count;
}
static_assert([] { long count = 0; return unwound(3, &count); }() == 6);

static void run(long n) {
  long count = 0;
  note("josephus", josephus(n));
  note("comb", comb(n) + long(sizeof sized) + sized[0]);
  note("factorial", factorial(5));
  note("unwound", unwound(n, &count));
}
