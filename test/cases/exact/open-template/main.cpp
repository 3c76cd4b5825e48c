// A header's template is right for types other than those that the tool has seen.
// also: -DSTORED
// deep: 20000
#include "probe.h"
#include "walk.h"
#include <memory>
#include <vector>

#ifdef STORED
struct Source {
  long counts[1] = {0};
  Item kept{2};
  auto &visits() { return counts; }
  const Item &item() { return kept; }
};
struct Handle {
  const Handle *next;
  void operator&() const = delete;
};
#else
struct Source {
  std::vector<long> counts{0};
  std::vector<long> visits() { return counts; }
  Item item() { return Item(2); }
};
struct Handle {
  const Handle *next;
};
#endif

static void run(long n) {
  Source source;
  walk(source, n);
  note("visits", source.counts[0]);
  note("weigh", weigh(source, n));
  std::vector<Handle> chain(n + 1);
  for (long i = 0; i < n; ++i)
    chain[i].next = std::addressof(chain[i + 1]);
  note("follow", follow(chain[0], 0));
}
