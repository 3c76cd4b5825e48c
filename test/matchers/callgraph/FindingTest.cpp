// What counts as recursion.
#include "test/support/Findings.h"
#include <gmock/gmock.h>

namespace unrecurse::test {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;
using testing::SizeIs;
using testing::StartsWith;

struct Example {
  const char *Name;
  const char *Headline;
  const char *Source;
};

constexpr Example Recursions[] = {
    {"Function", "'f' calls itself", R"(
int f(int n) { return n ? f(n - 1) : 0; }
int caller() { return f(3); })"},
    {"Group", "'f', 'g' and 'h' call each other", R"(
void g(int), h(int);
void f(int n) { if (n) g(n - 1); }
void g(int n) { h(n); }
void h(int n) { f(n); })"},
    {"Delete", "'Node::~Node' calls itself", R"(
struct Node { Node *next; ~Node() { delete next; } };)"},
    {"UniquePtr", "'Node::~Node' calls itself", R"(
#include <memory>
struct Node { std::unique_ptr<Node> next; };
void use() { Node node; })"},
    {"SharedPtr", "'Node::~Node' calls itself", R"(
#include <memory>
struct Node { std::shared_ptr<Node> next; };
void use() { Node node; })"},
    {"Vector", "'Node::~Node' calls itself", R"(
#include <vector>
struct Node { std::vector<Node> children; };
void use() { Node node; })"},
    {"MapOfOwners", "'Node::~Node' calls itself", R"(
#include <map>
#include <memory>
struct Node { std::map<char, std::unique_ptr<Node>> children; };
void use() { Node node; })"},
    {"StdFunction", "'f' calls itself", R"(
#include <functional>
int use() {
  std::function<int(int)> f = [&](int n) { return n ? f(n - 1) : 0; };
  return f(3);
})"},
    {"LambdaGivenItself", "'f' calls itself", R"(
int use() {
  auto f = [](auto &self, int n) -> int { return n ? self(self, n - 1) : 0; };
  return f(f, 3);
})"},
    {"ThroughLibrary", "'Node::operator<' calls itself", R"(
#include <vector>
struct Node {
  std::vector<Node> &children;
  bool operator<(const Node &other) const { return children < other.children; }
};)"},
    {"UnusedTemplate", "'f' calls itself", R"(
template <class T> int f(T *list) { return list ? f<T>(list->next) : 0; })"},
    {"TemplateUsedTwice", "'f' calls itself", R"(
template <class T> T f(T n) { return n ? f(n - 1) : 0; }
long use() { return f(3) + f(3L); })"},
    {"Virtual", "'Sum::value' may call itself", R"(
struct Term { virtual int value() = 0; };
struct Sum : Term {
  Term *left, *right;
  int value() override { return left->value() + right->value(); }
};)"},
    {"FinalVirtual", "'Node::last' calls itself", R"(
struct Node final {
  Node *next;
  virtual Node *last() { return next ? next->last() : this; }
};)"},
};

class Recursion : public testing::TestWithParam<Example> {};

TEST_P(Recursion, IsFoundOnceInTheUsersFile) {
  std::vector<Finding> Found = findingsIn(GetParam().Source);
  ASSERT_THAT(Found, SizeIs(1));
  EXPECT_EQ(Found[0].Headline, GetParam().Headline);
  EXPECT_THAT(Found[0].Files, testing::AllOf(testing::Not(IsEmpty()),
                                             Each(std::string("input.cpp"))));
}

INSTANTIATE_TEST_SUITE_P(, Recursion, testing::ValuesIn(Recursions),
                         NameAfterRow);

struct CounterExample {
  const char *Name;
  const char *Source;
};

constexpr CounterExample Lookalikes[] = {
    {"UnevaluatedOperands", R"(
int f(int n) { decltype(f(n)) size = sizeof f(n); return size + noexcept(f(n)); })"},
    {"Consteval", R"(
// std: c++20
consteval int f(int n) { return n ? f(n - 1) : 0; }
int use() { return f(3); })"},
    {"CountdownInTemplateArgument", R"(
template <int N> int f() { if constexpr (N) return f<N - 1>() + 1; else return 0; }
int use() { return f<3>(); })"},
    {"UnusedCountdown", R"(
template <int N> int f() { if constexpr (N) return f<N - 1>() + 1; else return 0; })"},
    {"ShrinkingPack", R"(
int f() { return 0; }
template <class... T> int f(int first, T... rest) { return first + f(rest...); }
int use() { return f(1, 2, 3); })"},
    {"OtherOverload", R"(
int f(long n) { return n > 0; }
int f(int n) { return f(long(n)); })"},
    {"BaseMember", R"(
struct Base { virtual int f() { return 0; } };
struct Derived : Base { int f() override { return Base::f() + 1; } };)"},
    {"OwnAddress", R"(
void (*handler)();
void f() { handler = f; })"},
    {"LinksThatDoNotOwn", R"(
#include <memory>
struct Node { Node *next; std::weak_ptr<Node> previous; };
void use() { Node node; })"},
    {"DestructorThatUnlinksOwners", R"(
#include <memory>
struct Node {
  std::unique_ptr<Node> next;
  ~Node() { while (next) next = std::move(next->next); }
};)"},
    {"DestructorThatUnlinksPointers", R"(
struct Node {
  Node *next;
  ~Node() {
    while (Node *first = next) {
      next = first->next;
      first->next = nullptr;
      delete first;
    }
  }
};)"},
    {"InsideTheLibrary", R"(
#include <algorithm>
#include <set>
void use(int *first, int *last) { std::sort(first, last); std::set<int>(first, last).clear(); })"},
};

class Lookalike : public testing::TestWithParam<CounterExample> {};

TEST_P(Lookalike, IsNoFinding) {
  EXPECT_THAT(findingsIn(GetParam().Source), IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(, Lookalike, testing::ValuesIn(Lookalikes),
                         NameAfterRow);

TEST(Groups, StaySeparateIfCallsGoOneWay) {
  EXPECT_THAT(findingsIn(R"(
int f(int n) { return n ? f(n - 1) : 0; }
int g(int n) { return n ? g(n - 1) : f(3); })"),
              ElementsAre(Field(&Finding::Headline, StartsWith("'f' calls")),
                          Field(&Finding::Headline, StartsWith("'g' calls"))));
}

} // namespace
} // namespace unrecurse::test
