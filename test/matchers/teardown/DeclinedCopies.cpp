// Recursive copy constructors that must stay as they are.
#include "test/support/DeclineTest.h"

namespace unrecurse::test {

static constexpr Declined Rows[] = {
    {"WorkAfterCall", "runs through a constructor", R"(
void show();
struct Node {
  Node *next;
  Node(const Node &n) : next(n.next ? new Node(*n.next) : nullptr) { show(); }
};)"},
    {"UnusedTemplate", "so what its members do is unknown", R"(
template <class T> struct Node {
  Node *next;
  Node(const Node &n) : next(n.next ? new Node(*n.next) : nullptr) {}
};)"},
    {"TwoLinks", "copies more than one link", R"(
struct Node {
  Node *left, *right;
  Node(const Node &n)
      : left(n.left ? new Node(*n.left) : nullptr),
        right(n.right ? new Node(*n.right) : nullptr) {}
};)"},
    {"ParameterHidesClass", "hides the name of the class", R"(
struct item {
  item *next;
  item(const item &item)
      : next(item.next ? new struct item(*item.next) : nullptr) {}
};)"},
    {"InitializerUsesThis", "may use the node that is being built", R"(
struct Node {
  void *self;
  Node *next;
  Node(const Node &n) : self(this), next(n.next ? new Node(*n.next) : nullptr) {}
};)"},
    {"MemberAfterLink", "'id' is built after the nodes below", R"(
int nextId();
struct Node {
  Node *next;
  int id;
  Node(const Node &n) : next(n.next ? new Node(*n.next) : nullptr), id(nextId()) {}
};)"},
    {"NoOwner", "a loop would leak the finished nodes", R"(
struct Value { Value(const Value &); };
struct Node {
  Value value;
  Node *next;
  Node(const Node &n) : value(n.value), next(n.next ? new Node(*n.next) : nullptr) {}
};)"},
    {"LoudDestructor", "a loop would run the destructor on the finished nodes",
     R"(
struct Value { Value(const Value &); };
struct Node {
  Value value;
  Node *next;
  Node(const Node &n) : value(n.value), next(n.next ? new Node(*n.next) : nullptr) {}
  ~Node();
};)"},
    {"UnusedTemplateWithFactory", "runs through a constructor", R"(
#include <memory>
template <class T> struct Node {
  Node *next;
  Node(const Node &n) : next(n.next ? std::make_unique<Node>(*n.next).release() : nullptr) {}
};)"},
    {"UnlinksFromFront", "would end the finished nodes in another order", R"(
#include <memory>
struct Value { Value(const Value &); ~Value(); };
struct Node {
  Value value;
  std::unique_ptr<Node> next;
  Node(const Node &n) : value(n.value), next(n.next ? new Node(*n.next) : nullptr) {}
  ~Node() { while (next) next = std::move(next->next); }
};)"},
    {"CountsWhileUnlinking", "would run the destructor on the finished nodes",
     R"(
#include <memory>
int freed;
struct Value { Value(const Value &); };
struct Node {
  Value value;
  std::unique_ptr<Node> next;
  Node(const Node &n) : value(n.value), next(n.next ? new Node(*n.next) : nullptr) {}
  ~Node() { while (next) { ++freed; next = std::move(next->next); } }
};)"},
};

INSTANTIATE_TEST_SUITE_P(Copies, Decline, testing::ValuesIn(Rows),
                         NameAfterRow);

} // namespace unrecurse::test
