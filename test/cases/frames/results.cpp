// Results of awkward types. Nothing here needs exceptions or RTTI.
// std: c++14
// deep: 20000
#include "probe.h"
#include <memory>

void hanoi(long discs, char from, char to, char spare) noexcept {
  if (discs == 0) return;
  hanoi(discs - 1, from, spare, to);
  note("move", from * 256 + to);
  if (discs < 4) hanoi(discs - 1, spare, to, from); // only the small towers
}

// The result is the element itself.
long &heaviest(long *weights, long count) {
  if (count == 1) return *weights;
  long &other = heaviest(weights + 1, count - 1);
  return other > *weights ? other : *weights;
}

Item &&forwarded(Item &&item, long n)
{
    if (n == 0)
        return std::move(item);
    Item &&same = forwarded(std::move(item), n - 1);
    ++same.id;
    return std::move(same);
}

std::unique_ptr<Item> boxed(long n, std::unique_ptr<Item> seed) {
  if (n == 0) return seed;
  auto box = boxed(n - 1, std::move(seed));
  if (n % 3 == 0) return std::make_unique<Item>(box->id + n);
  return box;
}

// No default constructor and no assignment; returning a local never copies.
Item larger(long n) {
  Item mine(n * 5 % 13);
  if (n == 0) return mine;
  Item theirs = larger(n - 1);
  if (theirs.id > mine.id) return theirs;
  return mine;
}

struct Summary { const long count; const long &source; };
Summary summarise(const long *values, long count) {
  if (count == 1) return {1, *values};
  const Summary rest = summarise(values + 1, count - 1);
  return {rest.count + 1, *values < rest.source ? *values : rest.source};
}

// The type is deduced from the first return.
auto deduced(long n) {
  if (n == 0) return 1u;
  auto below = deduced(n - 1);
  return below * below + static_cast<unsigned>(n);
}

static long twice(long x) { return 2 * x; }
static long negate(long x) { return -x; }
long (*pick(long n))(long) {
  if (n == 0) return twice;
  return pick(n - 1)(n) > 0 ? negate : twice;
}

static void run(long n) {
  long *weights = new long[n + 1];
  for (long i = 0; i <= n; ++i) weights[i] = (i * 37 + 5) % 101;
  hanoi(n, 'a', 'b', 'c');
  note("heaviest", &heaviest(weights, n + 1) - weights);
  note("forwarded", forwarded(Item(1), n).id);
  note("boxed", boxed(n, std::make_unique<Item>(0))->id);
  note("larger", larger(n).id);
  note("lightest", &summarise(weights, n + 1).source - weights);
  note("deduced", deduced(n));
  note("pick", pick(n)(21));
  delete[] weights;
}
