// Lists built through unique_ptr and shared_ptr, and one that throws half-way.
// deep: 50000
// heap: same
#include "probe.h"
#include <memory>

struct Node {
  Node(long v, std::unique_ptr<Node> n) : value(v), next(std::move(n)) {}
  explicit Node(long v) : value(v) {}

  std::unique_ptr<Node> clone() const {
    auto copy = std::make_unique<Node>(value);
    if (next)
      copy->next = next->clone();
    return copy;
  }

  long value;
  std::unique_ptr<Node> next;
};
using NodePtr = std::unique_ptr<Node>;

NodePtr countdown(long n) {
  if (n == 0) return nullptr;
  return std::make_unique<Node>(n, countdown(n - 1));
}

NodePtr doubled(const NodePtr &list)
{
    if (!list)
    {
        return NodePtr();
    }
    // The older spelling.
    return NodePtr(new Node(2 * list->value, doubled(list->next)));
}

struct Shared {
  Shared(long v, std::shared_ptr<Shared> r) : value(v), rest(std::move(r)) {}
  long value;
  std::shared_ptr<Shared> rest;
};
using List = std::shared_ptr<Shared>;

List cons(long value, List rest) { return std::make_shared<Shared>(value, std::move(rest)); }

List fromNodes(const Node *node) { return node ? cons(node->value, fromNodes(node->next.get())) : nullptr; }

// Copies the prefix and shares what follows the key.
List without(const List &list, long key) {
  if (!list) return list;
  if (list->value == key) return list->rest;
  auto rest = without(list->rest, key);
  return std::make_shared<Shared>(list->value, std::move(rest));
}

// A throw frees every pending node, so none may be left behind.
struct Cell { long head; Cell *tail; };
Cell *validated(const Node *node) {
  if (!node) return nullptr;
  if (node->value == 2) throw node->value;
  return new Cell{node->value, validated(node->next.get())};
}

// Both free one node at a time, since the destructors recurse.
static void drain(const char *what, NodePtr list) {
  for (; list; list = std::move(list->next)) note(what, list->value);
}
static void drain(const char *what, List list) {
  for (; list; list = List(list->rest)) note(what, list->value * 10 + list.use_count());
}

static void run(long n) {
  NodePtr list = countdown(n + 1);
  drain("clone", list->clone());
  drain("doubled", doubled(list));
  List shared = fromNodes(list.get());
  drain("without", without(shared, 3));
  drain("shared", std::move(shared));
  try {
    note("validated", validated(list.get())->head);
  } catch (long bad) {
    note("invalid", bad);
  }
  drain("countdown", std::move(list));
}
