// Trees whose nodes end in an order that can be seen.
// heap: same
// deep: 100000
#include "probe.h"
#include <list>
#include <memory>
#include <vector>

template <class T> struct Binary {
  T payload;
  std::unique_ptr<Binary> left, right;
};

struct EarlyBinary {
  std::unique_ptr<EarlyBinary> left, right;
  Item payload;
};

struct Ternary {
  Item payload;
  Ternary *low, *equal, *high;
  ~Ternary() {
    delete equal;
    // The order is the statements', not the members'.
    delete low;
    delete high;
  }
};

struct TopDown {
  long id;
  TopDown *left, *right;
  ~TopDown() {
    note("enter", id);
    delete left;
    delete right;
  }
};

struct OwnedTopDown {
  long id;
  std::unique_ptr<OwnedTopDown> left, right;
  ~OwnedTopDown() { note("enter owned", id); }
};

struct Rose {
  Item payload;
  std::vector<std::unique_ptr<Rose>> children;
};

class Folder {
  Scope payload;

public:
  explicit Folder(long id) : payload(id) {}
  std::list<std::unique_ptr<Folder>> children;

private:
  int unused() const { return 0; }
};

/// Each new root has the old one on a changing side, and a twig on the other.
template <class Link, class Make> static Link grow(long n, Make make) {
  Link root{};
  for (long i = 0; i < n; ++i) {
    Link first = i % 2 ? make(-2 * i, Link(), Link()) : Link();
    Link second = i % 5 ? Link() : make(-3 * i, Link(), Link());
    Link twig = make(-i, std::move(first), std::move(second));
    root = i % 3 ? make(i, std::move(root), std::move(twig))
                 : make(i, std::move(twig), std::move(root));
  }
  return root;
}

template <class Node, class Make> static void growOwned(long n, Make make) {
  using Link = std::unique_ptr<Node>;
  grow<Link>(n, [&](long id, Link a, Link b) {
    return Link(make(id, std::move(a), std::move(b)));
  });
}

static void run(long n) {
  growOwned<Binary<Item>>(n, [](long id, auto a, auto b) {
    return new Binary<Item>{Item(id), std::move(a), std::move(b)};
  });
  growOwned<EarlyBinary>(n, [](long id, auto a, auto b) {
    return new EarlyBinary{std::move(a), std::move(b), Item(id)};
  });
  growOwned<OwnedTopDown>(n, [](long id, auto a, auto b) {
    return new OwnedTopDown{id, std::move(a), std::move(b)};
  });
  growOwned<Rose>(n, [](long id, auto a, auto b) {
    auto *node = new Rose{Item(id), {}};
    node->children.push_back(std::move(a));
    if (b)
      node->children.push_back(std::move(b));
    return node;
  });
  growOwned<Folder>(n, [](long id, auto a, auto b) {
    auto *node = new Folder(id);
    if (a)
      node->children.push_back(std::move(a));
    if (b)
      node->children.push_back(std::move(b));
    return node;
  });
  delete grow<Ternary *>(n, [](long id, Ternary *a, Ternary *b) {
    return id % 2 ? new Ternary{Item(id), a, b, nullptr}
                  : new Ternary{Item(id), b, nullptr, a};
  });
  delete grow<TopDown *>(
      n, [](long id, TopDown *a, TopDown *b) { return new TopDown{id, a, b}; });
}
