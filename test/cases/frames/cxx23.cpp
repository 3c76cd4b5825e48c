// What C++23 adds to a recursive function.
// std: c++23
// deep: 20000
#include "probe.h"
#include <optional>

struct Grid {
  long seed;

  long operator[](long row, long column) const {
    if (row == 0) return seed + column;
    return ((*this)[row - 1, column + 1] * 3 + (*this)[0, row]) % 1009;
  }
};

long aliased(long n) {
  if (n == 0) return 2;
  long sum = 0;
  for (using Index = decltype(0uz); Index i : {0uz, 1uz})
    sum += aliased(i ? n - 1 : 0) * long(Index{2} + i);
  return sum % 1009;
}

// `auto(x)` makes a copy, which lives across the call.
long decayed(const Item &item, long n) {
  if (n == 0) return item.id;
  return decayed(auto(item), n - 1) + 1;
}

std::optional<long> halving(long n) {
  if (n == 0) return 1;
  return halving(n - 1)
      .and_then([n](long x) { return x % 11 ? std::optional(x + n % 4) : std::nullopt; })
      .or_else([] { return std::optional(3L); });
}

static void run(long n) {
  note("grid", (Grid{4}[n, 0]));
  note("aliased", aliased(n));
  note("decayed", decayed(Item(3), n));
  note("halving", *halving(n));
}
