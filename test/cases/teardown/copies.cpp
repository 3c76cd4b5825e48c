// Copy constructors that copy the rest of their list, also when a copy throws.
// deep: 100000
#include "probe.h"
#include <memory>
#include <string>

static long copiesLeft = -1;
struct Fragile {
  Item item;
  explicit Fragile(long id) : item(id) {}
  Fragile(const Fragile &other) : item(other.item) {
    if (copiesLeft-- == 0)
      throw item.id;
  }
};

struct Raw {
  Fragile payload;
  Raw *next;
  explicit Raw(long id) : payload(id), next(NULL) {}
  Raw(const Raw &other)
      : payload(other.payload),
        next(other.next ? new Raw(*other.next) : NULL) {}
  ~Raw() { delete next; }
};

template <class T> struct Owned {
  T payload;
  std::unique_ptr<Owned> next;
  std::string name;
  explicit Owned(long id) : payload(id) {}
  /// Copies the whole list.
  Owned(const Owned &from)
      : payload(from.payload),
        next(from.next ? std::make_unique<Owned>(*from.next) : nullptr),
        name(from.name) {}
};

struct InBody {
  Fragile payload;
  std::shared_ptr<InBody> next;
  explicit InBody(long id) : payload(id) {}
  InBody(const InBody &other) : payload(other.payload) {
    // Nothing is shared with the original.
    if (other.next != nullptr)
      next.reset(new InBody(*other.next));
  }
};

template <class Node> static void copy(long n) {
  Node list(-1);
  for (long i = 0; i < n; ++i) {
    decltype(list.next) node(new Node(i));
    node->next = std::move(list.next);
    list.next = std::move(node);
  }
  for (long limit : {-1L, n / 2}) {
    copiesLeft = limit;
    try {
      Node second(list);
      note("copied", second.payload.item.id);
    } catch (long id) {
      note("failed", id);
    }
  }
}

static void run(long n) {
  copy<Raw>(n);
  copy<Owned<Fragile>>(n);
  copy<InBody>(n);
}
