// Copy constructors that a loop would not do justice to.
// deep: 0
// may-decline
#include "probe.h"
#include <memory>

struct PayloadLast {
  std::unique_ptr<PayloadLast> next;
  Item payload;
  explicit PayloadLast(long id) : payload(id) {}
  PayloadLast(const PayloadLast &other)
      : next(other.next ? new PayloadLast(*other.next) : nullptr),
        payload(other.payload) {}
};

struct WorksAfter {
  long id;
  std::unique_ptr<WorksAfter> next;
  explicit WorksAfter(long number) : id(number) {}
  WorksAfter(const WorksAfter &other)
      : id(other.id), next(other.next ? new WorksAfter(*other.next) : nullptr) {
    note("copied", id);
  }
};

struct Fork {
  Item payload;
  std::unique_ptr<Fork> next, other;
  explicit Fork(long id) : payload(id) {}
  Fork(const Fork &from)
      : payload(from.payload), next(from.next ? new Fork(*from.next) : nullptr),
        other(from.other ? new Fork(*from.other) : nullptr) {}
};

struct Announcing {
  long id;
  std::unique_ptr<Announcing> next;
  explicit Announcing(long number) : id(number) {}
  Announcing(const Announcing &other)
      : id(other.id), next(other.next ? new Announcing(*other.next) : nullptr) {
  }
  ~Announcing() { note("gone", id); }
};

template <class Node> static void copy(long n) {
  Node list(-1);
  for (long i = 0; i < n; ++i) {
    auto node = std::make_unique<Node>(i);
    node->next = std::move(list.next);
    list.next = std::move(node);
  }
  Node second(list);
}

static void run(long n) {
  copy<PayloadLast>(n);
  copy<WorksAfter>(n);
  copy<Fork>(n);
  copy<Announcing>(n);
}
