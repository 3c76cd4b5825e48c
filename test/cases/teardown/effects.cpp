// Destructors with effects that a loop can keep: locals, owned payloads, library
// calls, deleters and code that is not visible.
// deep: 50000
#include "probe.h"
#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <sstream>
#include <utility>

static std::mutex guard;
static std::atomic<long> alive;
static std::ostringstream journal;

struct Locking {
  explicit Locking(long) { ++alive; }
  std::unique_ptr<Locking> next;
  ~Locking() {
    std::lock_guard<std::mutex> lock(guard);

    note("alive", --alive);
  }
};

struct Scoped {
  explicit Scoped(long number) : id(number) {}
  long id;
  std::unique_ptr<Scoped> left, next;
  ~Scoped() { Scope scope(id); note("inside", id); }
};

struct RawPayload {
  explicit RawPayload(long id) : payload(new Scope(id)) {}
  Scope *payload;
  RawPayload *next = nullptr;
  ~RawPayload() {
    delete payload;
    delete next;
  }
};

struct Streaming {
  explicit Streaming(long number) : id(number) {}
  long id;
  Streaming *next = nullptr;
  ~Streaming() {
    journal << "end " << id << std::endl;
    delete next;
  }
};

struct Closing {
  explicit Closing(long id)
      : file(new long(id), [](long *number) {
          note("close", *number);
          delete number;
        }) {}
  std::shared_ptr<long> file;
  std::unique_ptr<Closing> next;
};

struct Hook {
  std::function<void()> action;
  ~Hook() { action(); }
};
struct Hooked {
  explicit Hooked(long id) : hook{[id] { note("hook", id); }} {}
  Hook hook;
  std::unique_ptr<Hooked> next;
};

struct Descriptor {
  long number;
  explicit Descriptor(long id) : number(id) {}
  Descriptor(Descriptor &&other) noexcept
      : number(std::exchange(other.number, -1)) {}
  ~Descriptor() {
    if (number >= 0)
      note("release", number);
  }
};
struct ClosesFirst {
  explicit ClosesFirst(long id) : file(id) {}
  std::unique_ptr<ClosesFirst> next;
  Descriptor file;
};

static long total;
struct Counter {
  long *sum = &total;
  ~Counter() { note("count", ++*sum); }
};
struct Counted {
  explicit Counted(long) {}
  Counter counter;
  std::unique_ptr<Counted> left, next;
};

struct SharedDefaulted {
  explicit SharedDefaulted(long) {}
  std::shared_ptr<SharedDefaulted> next;
  ~SharedDefaulted() = default;
};

template <class Node> static void chain(long n) {
  decltype(Node::next) head{};
  for (long i = 0; i < n; ++i) {
    decltype(head) node(new Node(i));
    node->next = std::move(head);
    head = std::move(node);
  }
  if constexpr (std::is_pointer_v<decltype(head)>)
    delete head;
}

static void run(long n) {
  chain<Locking>(n);
  chain<Scoped>(n);
  chain<RawPayload>(n);
  chain<Streaming>(n);
  note("journal", long(std::hash<std::string>()(journal.str()) % 1000003));
  chain<Closing>(n);
  chain<Hooked>(n);
  chain<ClosesFirst>(n);
  chain<Counted>(n);
  chain<SharedDefaulted>(n);
}
