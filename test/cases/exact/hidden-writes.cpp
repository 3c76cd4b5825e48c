// Writes that no assignment in the function shows, and addresses that the library keeps.
// deep: 20000
#include "probe.h"
#include <functional>
#include <memory>
#include <ostream>
#include <random>
#include <tuple>
#include <vector>

static unsigned long low, high;
unsigned long throughTie(long n) {
  if (n == 0) return 0;
  std::tie(low, high) = std::make_pair(high, low + high);
  unsigned long rest = throughTie(n - 1);
  return rest + low;
}

long throughProxy(std::vector<bool> &seen, const std::vector<bool> &view, long n) {
  if (n == 0) return 0;
  seen[n - 1] = true;
  long rest = throughProxy(seen, view, n - 1);
  return rest + view[0];
}

long throughUnsigned(unsigned *bits, const int *counter, long n) {
  if (n == 0) return 0;
  *bits += 1u;
  long rest = throughUnsigned(bits, counter, n - 1);
  return rest + *counter;
}

struct Counting : std::streambuf {
  long count = 0;
  int overflow(int c) override { return ++count, c; }
};
long throughStream(std::ostream &out, const Counting &buffer, long n) {
  if (n == 0) return 0;
  out << n;
  long rest = throughStream(out, buffer, n - 1);
  return rest + buffer.count;
}

struct Tree { int key; Tree *left, *right; };
Tree *drawsInOrder(long size, std::minstd_rand &engine) {
  if (size == 0) return nullptr;
  std::uniform_int_distribution<int> keys(0, 999);
  return new Tree{keys(engine), drawsInOrder(size / 2, engine), drawsInOrder((size - 1) / 2, engine)};
}

struct Watcher {
  long *seen;
  explicit Watcher(long &target) : seen(&target) {}
};
long keptByEmplace(std::vector<Watcher> &watchers, long n) {
  if (!watchers.empty()) *watchers.back().seen += n + 1;
  if (n == 0) return 0;
  long seen = 0;
  watchers.emplace_back(seen);
  long below = keptByEmplace(watchers, n - 1);
  watchers.pop_back();
  return (below * 3 + seen) % 1000003;
}

static std::unique_ptr<Watcher> latest;
long keptByFactory(long n) {
  if (latest) *latest->seen += n + 1;
  if (n == 0) return latest.reset(), 0;
  long seen = 0;
  latest = std::make_unique<Watcher>(seen);
  long below = keptByFactory(n - 1);
  return (below * 3 + seen) % 1000003;
}

long keptByReferenceWrapper(std::vector<std::reference_wrapper<long>> &open, long n) {
  if (!open.empty()) open.back().get() += n + 1;
  if (n == 0) return 0;
  long seen = 0;
  open.push_back(seen);
  long below = keptByReferenceWrapper(open, n - 1);
  open.pop_back();
  return (below * 3 + seen) % 1000003;
}

struct Cursor {
  long cells[2] = {};
  long *next = cells;
};
long keptByMemberInitializer(long n) {
  if (n == 0) return 0;
  Cursor cursor;
  *cursor.next++ = n;
  long below = keptByMemberInitializer(n - 1);
  *cursor.next++ = below;
  return (cursor.cells[0] + 3 * cursor.cells[1]) % 1000003;
}

struct Point {
  long x = 0;
  Point() = default;
  Point(const Point &) = default;
};
long assignmentIsDeprecated(Point at, long n) {
  if (n == 0) return at.x;
  Point next = at;
  next.x += 2;
  long below = assignmentIsDeprecated(next, n - 1);
  return (below * 3 + at.x) % 1009;
}

static void run(long n) {
  low = 0, high = 1;
  note("tie", static_cast<long>(throughTie(n) % 1000003));
  std::vector<bool> seen(n + 1);
  note("proxy", throughProxy(seen, seen, n));
  int counter = 0;
  note("unsigned", throughUnsigned(reinterpret_cast<unsigned *>(&counter), &counter, n));
  Counting buffer;
  std::ostream out(&buffer);
  note("stream", throughStream(out, buffer, n));
  std::minstd_rand engine(7);
  for (std::vector<Tree *> rest{drawsInOrder(n, engine)}; !rest.empty();) {
    Tree *tree = rest.back();
    rest.pop_back();
    if (!tree) continue;
    note("key", tree->key);
    rest.insert(rest.end(), {tree->left, tree->right});
    delete tree;
  }
  std::vector<Watcher> watchers;
  note("emplace", keptByEmplace(watchers, n));
  note("factory", keptByFactory(n));
  std::vector<std::reference_wrapper<long>> open;
  note("wrapper", keptByReferenceWrapper(open, n));
  note("initializer", keptByMemberInitializer(n));
  note("deprecated", assignmentIsDeprecated(Point(), n));
}
