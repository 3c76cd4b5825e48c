// Pending steps that cannot be merged into one value.
// deep: 20000
#include "probe.h"
#include <algorithm>
#include <cstring>

// Rounding depends on the grouping.
double harmonic(long n) { return n == 0 ? 0.0 : 1.0 / double(n) + harmonic(n - 1); }

long halves(long n) {
  if (n == 0) return 1000;
  return n + halves(n - 1) / 2;
}

// Two operators that are associative alone but not together.
unsigned mixedOperators(unsigned n) {
  if (n == 0) return 1;
  if (n % 2) return n ^ mixedOperators(n - 1);
  return n + mixedOperators(n - 1);
}

// The sum is truncated at every level.
int truncated(long n)
{
    if (n == 0)
        return -10;
    return 0.75 + truncated(n - 1);
}

// The sum becomes a bool at every level.
bool saturated(long n) { return n == 0 ? true : (n % 3 == 0 ? -1 : n % 3 - 1) + saturated(n - 1); }

struct Path {
  unsigned long code;
  friend Path operator+(Path a, Path b) { return {a.code * 3 + b.code * 5}; }
};
Path overloaded(long n) {
  if (!n) return {1};
  return Path{static_cast<unsigned long>(n)} + overloaded(n - 1);
}

namespace game {
// Not the standard one.
long max(long mine, long theirs) { return mine > theirs ? mine - theirs : theirs - 1; }
long score(long n) { return n ? max(n % 17, score(n - 1)) : 0; }
} // namespace game

// On a tie std::max gives its first argument, and here that shows.
struct Bid {
  long price, bidder;
  bool operator<(const Bid &other) const { return price < other.price; }
};
Bid best(long n) {
  if (n == 0) return Bid{0, 0};
  return std::max(best(n - 1), Bid{n % 3, n});
}

static void run(long n) {
  const double sum = harmonic(n);
  long bits = 0;
  std::memcpy(&bits, &sum, sizeof bits);
  note("harmonic", bits);
  note("halves", halves(n));
  note("mixed", mixedOperators(unsigned(n)));
  note("truncated", truncated(n));
  note("saturated", saturated(n));
  note("overloaded", long(overloaded(n).code));
  note("score", game::score(n));
  note("bidder", best(n).bidder);
}
