// Class templates that declare their destructors.
// heap: same
// deep: 50000
#include "probe.h"
#include <memory>

template <class T> struct Raw {
  explicit Raw(long id) : value(id) {}
  T value;
  Raw *next = nullptr;
  ~Raw() { delete next; }
};

template <class T> struct Announcing {
  explicit Announcing(long id) : value(id) {}
  T value;
  std::unique_ptr<Announcing> next;
  ~Announcing() { note("before", value); }
};

template <class T> struct Defaulted {
  explicit Defaulted(long id) : value(id) {}
  T value;
  std::shared_ptr<Defaulted> next;
  ~Defaulted() = default;
};

template <class T> struct OutOfLine {
  explicit OutOfLine(long id) : value(id) {}
  T value;
  std::unique_ptr<OutOfLine> left, next;
  ~OutOfLine();
};
template <class U> OutOfLine<U>::~OutOfLine() {
  left.reset();
  next.reset();
}

template <class T> struct Copied {
  explicit Copied(long id) : value(id) {}
  Copied(const Copied &other)
      : value(other.value),
        next(other.next ? new Copied(*other.next) : nullptr) {}
  T value;
  Copied *next = nullptr;
  ~Copied() { delete next; }
};

template <class Node> static void chain(long n) {
  Node head(-1);
  for (long i = 0; i < n; ++i) {
    decltype(head.next) node(new Node(i));
    node->next = std::move(head.next);
    head.next = std::move(node);
  }
  if constexpr (std::is_same_v<Node, Copied<Item>>)
    Node second(head);
}

static void run(long n) {
  chain<Raw<Item>>(n);
  chain<Raw<long>>(n);
  chain<Announcing<long>>(n);
  chain<Defaulted<long>>(n);
  chain<OutOfLine<Item>>(n);
  chain<Copied<Item>>(n);
}
