// A variable that moves keeps its address, its alignment and what its declaration says.
// std: c++14
// also: -DNDEBUG
// deep: 20000
#include "probe.h"
#include <assert.h>
#include <stdint.h>
#include <vector>

struct Sealed {
  void operator&() const = delete;
};
struct Heir : Sealed {
  long id = 0;
};
namespace outside {
struct Handle {
  long id = 0;
};
void operator&(const Handle &) = delete;
struct Steps {
  long step[1];
};
const long *begin(const Steps &steps) { return steps.step; }
const long *end(const Steps &steps) { return steps.step + 1; }
} // namespace outside

long inherited(const std::vector<Heir> &table, const Heir &at, long hops) {
  return at.id ? inherited(table, table[at.id - 1], hops + 1) : hops;
}

long resident(const std::vector<outside::Handle> &table, const outside::Handle &at) {
  Scope scope(at.id);
  long sum = 0;
  if (at.id > 0)
    sum = resident(table, table[at.id - 1]);
  return sum + at.id;
}

long element(const std::vector<Heir> &one, long n) {
  long sum = 0;
  for (const Heir &each : one)
    if (n > 0) {
      sum += element(one, n - 1);
      sum += each.id + 1;
    }
  return sum;
}

long freeBounds(const outside::Steps &steps, long n) {
  long count = 1;
  for (long step : steps)
    if (n >= step)
      count += freeBounds(steps, n - step);
  return count;
}

struct alignas(64) Line {
  long cell;
};
long aligned(long n) {
  Line line{n};
  long below = n ? aligned(n - 1) : 0;
  return (below * 3 + line.cell) % 1000003;
}

long unused(long n) {
  if (n == 0)
    return 0;
  __attribute__((unused)) long before = n * 2;
  long below = unused(n - 1);
  __attribute__((unused)) long again = n > 1 ? unused(0) : 0;
  assert(again == 0 && before > 0);
  return below + 1;
}

static void run(long n) {
  std::vector<Heir> heirs(n + 1);
  std::vector<outside::Handle> handles(n + 1);
  for (long i = 0; i <= n; ++i)
    heirs[i].id = handles[i].id = i;
  note("inherited", inherited(heirs, heirs.back(), 0));
  note("resident", resident(handles, handles.back()));
  note("element", element(std::vector<Heir>(1), n));
  note("freeBounds", freeBounds({{1}}, n));
  note("aligned", aligned(n));
  note("unused", unused(n));
}
