// A template's text does not show that a type is a reference. It must not be
// assigned through, copied or pointed to as if it were a value.
#include "probe.h"
#include <string>
#include <vector>

struct Cell { long value; Cell *next; };

struct ByReference {
  using Ref = long &;
  using ConstRef = const long &;
  using Text = std::string &;
};
struct ByValue {
  using Ref = long;
  using ConstRef = long;
  using Text = std::string;
};

template <class Info> struct Walker {
  using Ref = typename Info::Ref;
  using ConstRef = typename Info::ConstRef;

  static long last(Ref seen, Cell *cell) {
    ++seen;
    return cell ? last(cell->value, cell->next) : seen;
  }
  static long unchanged(Ref count, Cell *cell) {
    if (!cell) return 0;
    long below = unchanged(count, cell->next);
    return below % 7 + ++count;
  }
  static long changing(Ref above, Cell *cell) {
    if (!cell) return above;
    long below = changing(cell->value, cell->next);
    above += below % 3;
    return above % 1000;
  }
  static long local(Cell *cell) {
    if (!cell) return 0;
    Ref value = cell->value;
    ConstRef twice = 2 * value;
    long below = local(cell->next);
    value += below % 3;
    return (value + twice) % 1000;
  }
  static long temporary(ConstRef key, Cell *cell) {
    if (!cell) return key;
    long below = temporary(key % 9 + cell->value, cell->next);
    return (below + key) % 1000;
  }
  static std::string text(typename Info::Text kept, long n) {
    if (n == 0) return kept;
    std::string below = text(kept, n - 1);
    return below.size() == kept.size() ? below : "lost";
  }
  static long earlier(Ref count, long n) {
    if (n == 0) return 0;
    long both[] = {count, earlier(++count, n - 1)};
    return (2 * both[0] + both[1]) % 1000;
  }
  static long each(std::vector<long> &values, long n) {
    if (n == 0) return 0;
    long below = n - 1;
    for (Ref value : values) {
      value += each(values, below) % 3 + 1;
      below = value - value;
    }
    return values[1];
  }

  static long ping(Ref above, Cell *cell) {
    if (!cell) return above;
    ConstRef mine = cell->value;
    long below = pong(cell->value, cell->next, mine + 1);
    return (above += below % 3) % 1000 + mine % 2;
  }
  static long pong(Ref above, Cell *cell, ConstRef extra) {
    long below = ping(above, cell);
    return (++above + below + extra) % 1000;
  }
};

static long sum(const Cell *cell) {
  long total = 0;
  for (; cell; cell = cell->next) total = (total * 3 + cell->value) % 100003;
  return total;
}

template <class W> static void walk(long n) {
  Cell *list = new Cell{1, nullptr};
  for (long i = 0; i < n; ++i) list = new Cell{i % 13, list};
  long top = 5;
  std::vector<long> values{1, 2};
  note("last", W::last(top, list));
  note("unchanged", W::unchanged(top, list));
  note("changing", W::changing(top, list));
  note("local", W::local(list));
  note("temporary", W::temporary(top, list));
  std::string text = "long enough to be on the heap";
  note("text", long(W::text(text, n).size() + text.size()));
  note("earlier", W::earlier(top, n));
  note("each", W::each(values, n));
  note("ping", W::ping(top, list));
  note("top", top);
  note("sum", sum(list));
}

static void run(long n) {
  walk<Walker<ByValue>>(n);
  walk<Walker<ByReference>>(n);
}
