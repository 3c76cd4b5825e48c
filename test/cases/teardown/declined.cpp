// Each class has a reason why no rewrite would keep what its destructor does.
// std: c++20
// deep: 0
// may-decline
#include "probe.h"
#include <memory>
#include <vector>

// The payload ends first, and cannot be moved out to do so.
struct PinnedFirst {
  explicit PinnedFirst(long id) : payload(id) {}
  std::unique_ptr<PinnedFirst> next;
  Scope payload;
};

struct BothSides {
  long id = 0;
  BothSides *next = nullptr;
  explicit BothSides(long number) : id(number) {}
  ~BothSides() {
    note("in", id);
    delete next;
    note("out", id);
  }
};

struct LooksAtLink {
  explicit LooksAtLink(long) {}
  ~LooksAtLink() { note("last", !next); }
  std::unique_ptr<LooksAtLink> next;
};

struct Borrows {
  explicit Borrows(long number) : id(number) {}
  ~Borrows() { note("above", above ? *above : -1); }
  long id;
  const long *above = nullptr;
  std::unique_ptr<Borrows> next;
};

struct Watched;
struct Watcher {
  std::weak_ptr<Watched> above;
  ~Watcher() { note("expired", above.expired()); }
};
struct Watched {
  explicit Watched(long) {}
  Watcher watcher;
  std::shared_ptr<Watched> next;
};

struct Pooled {
  std::shared_ptr<Pooled> next;
};

struct TracedByValue {
  explicit TracedByValue(long id) : payload(id) {}
  Item payload;
  std::vector<TracedByValue> children;
};

struct Shape {
  virtual ~Shape() = default;
  std::unique_ptr<Shape> next;
};
struct TracedShape : Shape {
  explicit TracedShape(long id) : payload(id) {}
  Scope payload;
};

struct MovedAggregate {
  std::unique_ptr<MovedAggregate> next;
};

struct ConstLink {
  const std::unique_ptr<ConstLink> next;
};

struct Throwing {
  explicit Throwing(long) {}
  ~Throwing() noexcept(false) { delete next; }
  Throwing *next = nullptr;
};

struct Returning {
  explicit Returning(long) {}
  ~Returning() {
    if (quiet)
      return;
    note("loud", 0);
  }
  bool quiet = false;
  std::unique_ptr<Returning> next;
};

struct Configured {
  explicit Configured(long) {}
  std::unique_ptr<Configured> next;
#ifdef TRACE
  Scope payload{0};
#endif
};

struct Blocks {
  ~Blocks() { delete[] children; }
  Blocks *children = nullptr;
};

template <class Node> static void chain(long n) {
  decltype(Node::next) head{};
  for (long i = 0; i < n; ++i) {
    decltype(head) node(new Node(i));
    node->next = std::move(head);
    if constexpr (requires { node->above; })
      if (node->next)
        node->next->above = &node->id;
    if constexpr (requires { node->watcher; })
      if (node->next)
        node->next->watcher.above = node;
    head = std::move(node);
  }
  if constexpr (std::is_pointer_v<decltype(head)>)
    delete head;
}

static void run(long n) {
  chain<PinnedFirst>(n);
  chain<BothSides>(n);
  chain<LooksAtLink>(n);
  chain<Borrows>(n);
  chain<Watched>(n);
  chain<TracedShape>(n);
  chain<Throwing>(n);
  chain<Returning>(n);
  chain<Configured>(n);

  std::shared_ptr<Pooled> pooled;
  for (long i = 0; i < n; ++i) {
    std::shared_ptr<Pooled> node(new Pooled, [i](Pooled *done) {
      delete done;
      note("returned", i);
    });
    node->next = std::move(pooled);
    pooled = std::move(node);
  }

  TracedByValue tree(0);
  tree.children.emplace_back(1).children.emplace_back(2);
  MovedAggregate first{std::make_unique<MovedAggregate>()};
  MovedAggregate second = std::move(first);
  ConstLink fixed{std::make_unique<ConstLink>()};
  Blocks blocks;
  blocks.children = new Blocks[2];
}
