// A header's template is right for types other than those that the tool has seen.
// also: -DSTORED
// deep: 20000
// This file includes itself, so that its templates stand in a header.
#ifdef AS_HEADER
template <class Source> void walk(Source &source, long n) {
  if (n == 0)
    return;
  for (long &count : source.visits()) {
    walk(source, n - 1);
    ++count;
  }
}

template <class Source> long weigh(Source &source, long n) {
  if (n == 0)
    return 0;
  const auto &item = source.item();
  long below = weigh(source, n - 1);
  return below + item.id;
}

template <class Handle> long follow(const Handle &at, long hops) {
  return at.next ? follow(*at.next, hops + 1) : hops;
}
#else
#define AS_HEADER
#include "probe.h"
#include "open-templates.cpp"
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
#endif
