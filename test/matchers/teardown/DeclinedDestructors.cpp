// Recursive destructors that must stay as they are.
#include "test/support/DeclineTest.h"

namespace unrecurse::test {

static constexpr Declined Rows[] = {
    {"Cxx03", "the new destructor needs C++11", R"(
// std: c++03
struct Node { Node *next; ~Node() { delete next; } };)"},
    {"UnnamedClass", "the class has no name", R"(
#include <memory>
struct Node;
struct Base { virtual ~Base() = default; };
typedef struct : Base { std::unique_ptr<Base> next; } Link;
Link link;)"},
    {"UnusedTemplateWithDelete", "so what its destructor does is unknown", R"(
template <class T> struct Node { T value; Node *next; ~Node() { delete next; } };)"},
    {"UnusedTemplateWithOwner", "so what its destructor does is unknown", R"(
#include <memory>
template <class T> struct Node { T value; std::unique_ptr<Node> next; };)"},
    {"ConstrainedDestructors", "several constrained destructors", R"(
// std: c++20
template <class T> struct Node {
  Node *next;
  ~Node() requires(sizeof(T) == 1) {}
  ~Node() { delete next; }
};
Node<int> node;)"},
    {"Throwing", "its destructor may throw", R"(
struct Node { Node *next; ~Node() noexcept(false) { delete next; } };)"},
    {"IncompleteMember", "'Extra' is incomplete", R"(
#include <memory>
struct Extra;
struct Node { std::unique_ptr<Extra> extra; std::unique_ptr<Node> next; };
#include "system/library.h" // By this path it is the user's.
void use() { Node node; })",
     "struct Extra {};\n"},
    {"FunctionTryBlock", "its body is a function-try-block", R"(
#include <memory>
struct Node { std::unique_ptr<Node> next; ~Node() try {} catch (...) {} };)"},
    {"DefinedElsewhere", "its destructor is defined in another file", R"(
#include <memory>
struct Node { ~Node(); std::unique_ptr<Node> next; };
void use() { Node node; })"},
    {"EarlyReturn", "may jump past the place for the loop", R"(
#include <memory>
struct Node { std::unique_ptr<Node> next; ~Node() { if (next) return; } };)"},
    {"ConstLink", "'next' is const, or holds a class of yours", R"(
#include <memory>
struct Node { const std::unique_ptr<Node> next; };
void use() { Node node; })"},
    {"UnknownOwner", "'next' owns its nodes through a type that is not known",
     R"(
#include <library.h>
struct Node { Box<Node> next; };
void use() { Node node; })",
     "template <class T> struct Box { T *held; ~Box() { delete held; } };\n"},
    {"OwnerIsTemplateArgument", "whether 'next' owns nodes depends on", R"(
#include <vector>
template <template <class...> class Owner> struct Node { Owner<Node> next; };
void use() { Node<std::vector> node; })"},
    {"ArrayDelete", "not a plain delete of a pointer", R"(
struct Node { Node *children; ~Node() { delete[] children; } };)"},
    {"PrivateDestructor", "the destructor is not public", R"(
class Node {
  Node *children[2];
  ~Node() { for (Node *child : children) delete child; }
};)"},
    {"BaseWithoutVirtualDestructor", "a base whose destructor is not virtual",
     R"(
struct Node {
  Node *children[2];
  virtual void show();
  ~Node() { for (Node *child : children) delete child; }
};
struct Leaf : Node {};)"},
    {"ConstexprDelete", "cannot delete in a constexpr function", R"(
// std: c++20
struct Node {
  Node *children[2];
  constexpr ~Node() { for (Node *child : children) delete child; }
};)"},
    {"ResetInHelper", "nodes end here other than by delete", R"(
#include <memory>
struct Node {
  std::unique_ptr<Node> children[2];
  void drop() { children[0].reset(); }
  ~Node() { drop(); }
};)"},
    {"MovedAggregate", "cannot stay both movable and an aggregate", R"(
// std: c++20
#include <memory>
struct Node { std::unique_ptr<Node> next; };
Node use() { Node first{nullptr}; return Node(std::move(first)); })"},
    {"CopyFromNonConst", "is copied from a non-const reference", R"(
#include <vector>
struct Value { Value(); Value(Value &); Value(Value &&); };
struct Node { Value value; std::vector<Node> children; };
void use() { Node node; })"},
    {"LoudPayloadInContainer", "no loop over these links keeps the order", R"(
#include <vector>
struct Loud { ~Loud(); };
struct Node { Loud value; std::vector<Node> children; };
void use() { Node node; })"},
    {"LooksAtLink", "may look at the links of a node", R"(
void show(bool);
struct Node { Node *next; ~Node() { show(!next); delete next; } };)"},
    {"Borrows", "may point into a node above", R"(
int last;
struct Node { int *above; Node *next; ~Node() { last = *above; delete next; } };)"},
    {"PayloadEndsFirst", "a loop cannot end it before the nodes below", R"(
#include <memory>
int ended;
struct Loud { ~Loud() { ++ended; } };
struct Node { std::unique_ptr<Node> next; Loud value; };
void use() { Node node; })"},
    {"WeakPointer", "a weak_ptr could reach a node", R"(
#include <memory>
int ended;
struct Loud { ~Loud() { ++ended; } };
struct Node { Loud value; std::shared_ptr<Node> next; };
bool use(std::weak_ptr<Node> seen) { Node node; return seen.expired(); })"},
    {"WeakPointerElsewhere", "a weak_ptr in another file could reach", R"(
// file: node.hpp
#include <memory>
int ended;
struct Loud { ~Loud() { ++ended; } };
struct Node { Loud value; std::shared_ptr<Node> next; };
void use() { Node node; })"},
    {"EffectsOnBothSides", "effects both before and after the nodes below", R"(
int depth;
struct Node { Node *next; ~Node() { ++depth; delete next; --depth; } };)"},
    {"BorrowsThroughGlobal", "may point into a node above", R"(
int last, *ids[8];
void look(int id) { last = *ids[id - 1]; }
struct Node { int id; Node *next; ~Node() { look(id); delete next; } };)"},
    {"CountsOwners", "may point into a node above", R"(
#include <memory>
long last;
struct Node {
  std::shared_ptr<int> token;
  Node *next;
  ~Node() { last = token.use_count(); delete next; }
};)"},
    {"StatementUsesEarlyMember", "would end 'guard' before this statement", R"(
#include <memory>
int fired;
struct Guard {
  bool armed;
  Guard(Guard &&from) noexcept : armed(from.armed) { from.armed = false; }
  ~Guard() { if (armed) ++fired; }
};
struct Node {
  std::unique_ptr<Node> next;
  Guard guard;
  ~Node() { guard.armed = false; }
};)"},
    {"StatementSeenFromBelow", "one of their destructors may notice", R"(
#include <memory>
bool seen;
struct Spy { bool *above; ~Spy() { seen = *above; } };
struct Node {
  bool dying;
  Spy spy;
  std::unique_ptr<Node> next;
  ~Node() { dying = true; }
};)"},
    {"SharedMemberSeenFromBelow", "one of their destructors may notice", R"(
#include <memory>
bool seen;
struct Spy { std::weak_ptr<int> above; ~Spy() { seen = above.expired(); } };
struct Node { Spy spy; std::unique_ptr<Node> next; std::shared_ptr<int> token; };
void use() { Node node; })"},
    {"CallbackInTree", "runs code that is not visible here", R"(
#include <functional>
#include <memory>
struct Hook { std::function<void()> action; ~Hook() { action(); } };
struct Node { Hook hook; std::unique_ptr<Node> left, right; };
void use() { Node node; })"},
    {"DeleterOfScalar", "no loop over these links keeps the order", R"(
#include <memory>
#include <vector>
void release(int *);
struct Node { std::shared_ptr<int> file; std::vector<Node> children; };
void use(int *file) { Node node; node.file.reset(file, release); })"},
    {"MoveLeavesEffects", "a loop cannot end it before the nodes below", R"(
#include <memory>
int last;
struct Loud {
  int id;
  Loud(Loud &&from) noexcept : id(from.id) {}
  ~Loud() { if (id) last = id; }
};
struct Node { std::unique_ptr<Node> next; Loud value; };
void use(Node *node) { delete node; })"},
    {"AggregateByTrait", "cannot stay both movable and an aggregate", R"(
// std: c++20
#include <memory>
struct Node { std::unique_ptr<Node> next; };
static_assert(std::is_aggregate_v<Node>);
Node use(Node &first) { return std::move(first); })"},
    {"AggregateInUnusedTemplate", "cannot stay both movable and an aggregate",
     R"(
// std: c++20
#include <memory>
struct Node { int value; std::unique_ptr<Node> next; };
template <class T> Node make(T value) { return {value, nullptr}; }
Node use(Node &first) { return std::move(first); })"},
    {"ConstexprContainerOfIncomplete", "'Odd' is incomplete", R"(
// std: c++20
#include <vector>
struct Odd;
struct Even { std::vector<Odd> below; };
struct Odd { std::vector<Even> below; };
void use() { Even even; })"},
};

INSTANTIATE_TEST_SUITE_P(Destructors, Decline, testing::ValuesIn(Rows),
                         NameAfterRow);

} // namespace unrecurse::test
