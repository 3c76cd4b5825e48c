// Owners that a tail call's deeper calls still need, or whose end can be noticed.
// deep: 20000
#include "probe.h"
#include <cassert>
#include <memory>
#include <vector>

static void closeHandle(long *handle) {
  note("close", *handle);
  delete handle;
}
long customDeleter(long n, long total) {
  if (n == 0) return total;
  std::shared_ptr<long> handle(new long(n), closeHandle);
  return customDeleter(n - 1, total + *handle);
}

struct Account { long served; };
static std::shared_ptr<Account> registered;
static Account *current;
long keepAlive(long n) {
  if (n == 0) return current->served;
  std::shared_ptr<Account> keep = registered;
  registered.reset();
  current->served += n;
  return keepAlive(n - 1);
}

struct State { long value; };
long ownerOfArgument(const State *previous, long n) {
  if (n == 0) return previous->value;
  State *next = new State{previous->value + n};
  std::unique_ptr<State> owner(next);
  return ownerOfArgument(next, n - 1);
}

static long inUse;
struct Block {
  long size = 0;
  static void *operator new(std::size_t bytes) { return ++inUse, ::operator new(bytes); }
  static void operator delete(void *memory) { --inUse, ::operator delete(memory); }
};
long ownDeallocator(long n) {
  if (n == 0) return inUse;
  std::unique_ptr<Block> block(new Block);
  return ownDeallocator(n - 1);
}

static long queued;
struct ExpectEmpty {
  ~ExpectEmpty() { assert(queued == 0); }
};
void destructorAsserts() {
  if (queued == 0) return;
  ExpectEmpty check;
  note("send", queued--);
  destructorAsserts();
}

struct Entry { long key; };
static std::vector<std::weak_ptr<Entry>> cache;
long weakCache(long n) {
  if (n == 0) {
    long alive = 0;
    for (const std::weak_ptr<Entry> &each : cache) alive += !each.expired();
    return alive;
  }
  auto entry = std::make_shared<Entry>();
  cache.push_back(entry);
  return weakCache(n - 1);
}

struct Link {
  long value;
  Link *previous;
  std::unique_ptr<Link> next;
  Link(long number, Link *before) : value(number), previous(before) {}
  ~Link() {
    while (next) next = std::move(next->next);
  }
};
long backPointer(std::unique_ptr<Link> link, long total) {
  if (!link) return total;
  if (link->previous) total += link->previous->value;
  return backPointer(std::move(link->next), total);
}

struct Buffer {
  long *cells;
  explicit Buffer(long first) : cells(new long[1]{first}) {}
  Buffer(const Buffer &) = delete;
  ~Buffer() { delete[] cells; }
};
long handWrittenOwner(const long *above, long n) {
  if (n == 0) return *above;
  Buffer buffer(*above + n);
  return handWrittenOwner(buffer.cells, n - 1);
}

struct Base { long id = 0; };
struct Noisy : Base {
  ~Noisy() { note("derived", id); }
};
void derivedObject(long n) {
  if (n == 0) return;
  std::shared_ptr<Base> held = std::make_shared<Noisy>();
  held->id = n;
  derivedObject(n - 1);
}

struct Page { long *text; std::unique_ptr<long> own; };
static std::shared_ptr<Page> shown;
static std::weak_ptr<Page> watched;
long lockedTemporary(const long *text, long n) {
  if (n == 0) return shown.reset(), *text;
  return lockedTemporary(watched.lock()->text, n - 1);
}

static void run(long n) {
  note("deleter", customDeleter(n, 0));
  registered = std::make_shared<Account>();
  current = registered.get();
  note("keep", keepAlive(n));
  State first{1};
  note("argument", ownerOfArgument(&first, n));
  note("blocks", ownDeallocator(n));
  queued = n;
  destructorAsserts();
  note("cache", weakCache(n));
  std::vector<std::weak_ptr<Entry>>().swap(cache);
  std::unique_ptr<Link> head(new Link(0, nullptr));
  for (Link *last = head.get(); last->value < n; last = last->next.get())
    last->next.reset(new Link(last->value + 1, last));
  note("back", backPointer(std::move(head), 0));
  note("buffer", handWrittenOwner(&first.value, n));
  derivedObject(n);
  watched = shown = std::make_shared<Page>();
  shown->own.reset(shown->text = new long(7));
  note("locked", lockedTemporary(&first.value, n));
  watched.reset();
}
