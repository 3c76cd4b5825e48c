// Which form a group gets, and what an assumption does to the choice.
#include "test/support/Findings.h"
#include <gmock/gmock.h>

namespace unrecurse::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

struct Choice {
  const char *Name;
  const char *Form;
  const char *Source;
};

constexpr Choice Choices[] = {
    {"NothingRemains", "tail-call", R"(
int f(int a, int b) { return b ? f(b, a % b) : a; })"},
    {"TemplateDeclaredAhead", "tail-call", R"(
template <class T> struct Euclid { static T f(T a, T b); };
template <class T> T Euclid<T>::f(T a, T b) { return b ? f(b, a % b) : a; }
int use() { return Euclid<int>::f(4, 6); })"},
    {"TemplateCallsOneInstantiation", "frames", R"(
// file: sizes.hpp
template <class T> int f(int n) { return n ? f<int>(n - 1) + int(sizeof(T)) : 0; }
inline int use() { return f<int>(3); })"},
    {"LastStatement", "tail-call", R"(
void show(int);
void f(int n) { if (n) { show(n); f(n - 1); } })"},
    {"ShortCircuit", "tail-call", R"(
bool f(const char *s) { return !*s || (*s == ' ' && f(s + 1)); })"},
    {"Sum", "accumulator", R"(
int f(const char *s) { return *s ? 1 + f(s + 1) : 0; })"},
    {"AffineStep", "accumulator", R"(
unsigned f(const char *s) { return *s ? *s + 31 * f(s + 1) : 0; })"},
    {"NewNode", "tail-fill", R"(
struct Cell { int head; Cell *tail; };
Cell *f(int n) { return n ? new Cell{n, f(n - 1)} : nullptr; })"},
    {"LinkStoredBack", "tail-fill", R"(
struct Cell { int head; Cell *tail; };
Cell *f(Cell *c, int n) {
  if (!c) return new Cell{n, nullptr};
  c->tail = f(c->tail, n);
  return c;
})"},
    {"ConstNode", "recycle", R"(
struct Cell { int head; const Cell *tail; };
const Cell *f(int n) { return n ? new const Cell{n, f(n - 1)} : nullptr; })"},
    {"RangeWithOnlyInequality", "frames", R"(
struct Cursor { bool operator!=(Cursor) const; int operator*(); void operator++(); };
struct Children { int parent; Cursor begin(), end(); };
void f(int n) { for (int child : Children{n}) f(child); })"},
    {"UpdatedResult", "accumulator", R"(
int f(int n) { if (!n) return 0; int rest = f(n - 1); rest ^= n; return rest; })"},
    {"SteppedArgument", "tail-call", R"(
int f(int n, int m) { return m < n ? f(n--, ++m) : m; })"},
    {"MutualTailCalls", "tail-call", R"(
bool g(int n);
bool f(int n) { return n == 0 || g(n - 1); }
bool g(int n) { return n != 0 && f(n - 1); })"},
    {"MutualTailCallsAcrossAnOverload", "frames", R"(
void show(long), g(int n);
void f(int n) { show(n); if (n) g(n - 1); }
void show(int);
void g(int n) { f(n); })"},
    {"MutualTailCallsAcrossATypedef", "frames", R"(
typedef char Unit;
namespace inner {
int g(int n);
int f(int n) { return n ? g(n - 1) : sizeof(Unit); }
typedef long Unit;
int g(int n) { return f(n); }
})"},
    {"MutualTailCallsAcrossAUsing", "frames", R"(
namespace other { int pick(int); }
int pick(long), g(int n);
int f(int n) { return n ? g(n - 1) : pick(n); }
using namespace other;
int g(int n) { return f(n); })"},
    {"MutualTailCallsAcrossAMacro", "frames", R"(
#define INNER 1
#define LIMIT INNER
int g(int n);
int f(int n) { return n ? g(n - 1) : LIMIT; }
#undef INNER
#define INNER 2
int g(int n) { return f(n); })"},
    {"LinkInASubobject", "recycle", R"(
struct L { L *next = nullptr; struct { L *next; } hash; L(L *n) { hash.next = n; } };
L *f(int n) { return n ? new L(f(n - 1)) : nullptr; })"},
    {"BaseThatReadsTheLinks", "worklist", R"(
// flags: --assume=distinct-nodes
struct Base { struct D *left, *right; int *own; ~Base() { if (!left) delete own; } };
struct D : Base {};
void f(D *t) { if (!t) return; f(t->left); f(t->right); delete t; })"},
    {"TreeFromBindings", "worklist", R"(
struct Tree { Tree *left, *right; };
Tree *f(Tree *t) { if (!t) return t; auto [l, r] = *t; return new Tree{f(l), f(r)}; })"},
    {"TwoChildren", "recycle", R"(
struct Tree { Tree *left, *right; };
Tree *f(Tree *t) { return t ? new Tree{f(t->right), f(t->left)} : nullptr; })"},
    {"EmptyFrames", "recycle", R"(
int f(int n) { return n ? f(n - 1) / 2 : 9; })"},
    {"FrameLargerThanCell", "worklist", R"(
struct Cell { long head; Cell *tail; };
Cell *f(long a, long b) {
  if (!a) return nullptr;
  Cell *rest = f(a - 1, b + 1);
  return new Cell{rest ? a : b, rest};
})"},

    {"OwnerOfNewObject", "tail-call", R"(
#include <memory>
void show(int);
void f(int n) { auto own = std::make_unique<int>(n); show(*own); if (n) f(n - 1); })"},
    {"OwnerThatNothingBorrows", "accumulator", R"(
#include <memory>
struct Step { int size; };
int f(std::shared_ptr<Step> at) {
  return at->size ? 1 + f(std::make_shared<Step>(Step{at->size - 1})) : 0;
})"},
    {"DisabledAssertionOnlyReads", "accumulator", R"(
#define NDEBUG
#include <assert.h>
int f(int n) { assert(n >= 0); return n ? n + f(n - 1) : 0; })"},
    {"InactiveCallTakesValues", "tail-call", R"(
void show(int);
void f(int n) {
#ifdef TRACE
  show(n);
#endif
  if (n) f(n - 1);
})"},
    {"EmplacedCopy", "tail-call", R"(
#include <vector>
struct Entry { Entry(int key) : key(key) {} int key; };
void f(std::vector<Entry> &out, int n) { out.emplace_back(n); if (n) f(out, n - 1); })"},
    {"ExitIsNoLongjmp", "worklist", R"(
// std: c99
#include <setjmp.h>
#include <stdlib.h>
jmp_buf place;
int f(int n) { if (n < 0) exit(1); return n ? f(n - 1) / n : 9; })"},

    {"Division", "worklist", R"(
int f(int n) { return n ? f(n - 1) / n : 9; })"},
    {"TwoCalls", "worklist", R"(
int f(int n) { return n < 2 ? n : f(n - 1) + f(n - 2); })"},
    {"LocalPassedDown", "frames", R"(
int f(const int *above) { int here = *above - 1; return here ? f(&here) : 0; })"},
    {"Forced", "frames", R"(
// flags: --form=frames
int f(int a, int b) { return b ? f(b, a % b) : a; })"},
    {"Destructor", "teardown", R"(
struct Node { Node *next; ~Node() { delete next; } };)"},
};

class Form : public testing::TestWithParam<Choice> {};

TEST_P(Form, IsTheCheapestThatIsRight) {
  std::vector<Finding> Found = findingsIn(GetParam().Source);
  ASSERT_THAT(Found, SizeIs(1));
  EXPECT_EQ(Found[0].Form, GetParam().Form) << Found[0];
  EXPECT_THAT(Found[0].Notes, IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(, Form, testing::ValuesIn(Choices), NameAfterRow);

TEST(Macros, OneThatTakesAVariableForAMemberTooIsExpanded) {
  std::vector<Finding> Found = findingsIn(R"(
struct A { A(); ~A(); int n; };
struct B { int here; };
#define BOTH(name) (name.n + b.name)
int f(B &b, int n) { A here; return n ? f(b, n - 1) / BOTH(here) : 9; })");
  ASSERT_THAT(Found, SizeIs(1));
  EXPECT_EQ(Found[0].Form, "frames") << Found[0];
  EXPECT_THAT(Found[0].Notes,
              testing::Contains("this use of a macro is expanded"));
}

/// \p Mended follows the advice that \p Source gets.
void expectAdvice(const char *Source, const char *Note, const char *Mended) {
  std::string Tree = "struct Tree { Tree *left, *right; };\nvoid use(int);\n";
  std::vector<Finding> Before = findingsIn(Tree + Source);
  ASSERT_THAT(Before, SizeIs(1));
  EXPECT_EQ(Before[0].Form, "frames") << Before[0];
  EXPECT_THAT(Before[0].Notes, ElementsAre(testing::HasSubstr(Note)));

  std::vector<Finding> After = findingsIn(Tree + Mended);
  ASSERT_THAT(After, SizeIs(1));
  EXPECT_EQ(After[0].Form, "worklist") << After[0];
  EXPECT_THAT(After[0].Notes, IsEmpty());
}

TEST(MissedForm, NamesALocalWithADestructor) {
  expectAdvice(R"(
struct Lock { Lock(); ~Lock(); };
void f(Tree *t) { if (!t) return; Lock lock; f(t->left); f(t->right); })",
               "'lock', whose destructor runs after the call, rules out", R"(
struct Lock { Lock(); ~Lock(); };
void f(Tree *t) { if (!t) return; { Lock lock; } f(t->left); f(t->right); })");
}

TEST(MissedForm, NamesAParameterThatIsCopied) {
  expectAdvice(R"(
struct Path { Path(const Path &); ~Path(); };
void f(Tree *t, Path p) { if (t) { f(t->left, p); f(t->right, p); } })",
               "pass it by reference", R"(
struct Path { Path(const Path &); ~Path(); };
void f(Tree *t, Path &p) { if (t) { f(t->left, p); f(t->right, p); } })");
}

TEST(MissedForm, NamesConditionalCode) {
  expectAdvice(R"(
void f(Tree *t) {
  if (!t) return;
  f(t->left);
  f(t->right);
#ifdef TRACE
  use(1);
#endif
})",
               "this conditional code", R"(
void f(Tree *t) { if (t) { f(t->left); f(t->right); } })");
}

TEST(Teardown, SaysThatAnImplicitCopyStaysRecursive) {
  std::vector<Finding> Found = findingsIn(R"(
#include <optional>
#include <vector>
struct Node { std::optional<std::vector<Node>> children; };
void use(const Node &node) { Node second(node); })");
  ASSERT_THAT(Found, SizeIs(2));
  EXPECT_EQ(Found[0].Form, "teardown") << Found[0];
  EXPECT_EQ(Found[1].Headline, "'Node::Node' calls itself");
  EXPECT_EQ(Found[1].Form, "") << Found[1];
}

void expectUnlocks(const std::string &Fact, const char *Loop,
                   const char *Source,
                   const std::string &Gain = "be a plain loop") {
  std::vector<Finding> Unaided = findingsIn(Source);
  ASSERT_THAT(Unaided, SizeIs(1));
  EXPECT_THAT(Unaided[0].Form, testing::AnyOf("worklist", "frames"));
  EXPECT_THAT(Unaided[0].Notes,
              ElementsAre("with --assume=" + Fact + " it would " + Gain));

  std::vector<Finding> Aided =
      findingsIn("// flags: --assume=" + Fact + Source);
  ASSERT_THAT(Aided, SizeIs(1));
  EXPECT_EQ(Aided[0].Form, Loop) << Aided[0];
  EXPECT_THAT(Aided[0].Notes, IsEmpty());
}

TEST(Aggregate, GetsANoteOnCxx20) {
  std::vector<Finding> Found = findingsIn(R"(
#include <memory>
struct Cell { int head; std::unique_ptr<Cell> tail; };
void use() { Cell cell{1, nullptr}; })");
  ASSERT_THAT(Found, SizeIs(1));
  EXPECT_THAT(Found[0].Notes,
              testing::Contains(testing::HasSubstr("from C++20 on, 'Cell'")));
}

TEST(Assumption, AssociativeFloat) {
  expectUnlocks("associative-float", "accumulator", R"(
double f(int n) { return n ? 1.0 / n + f(n - 1) : 0; })");
}

TEST(Assumption, DistinctNodes) {
  expectUnlocks("distinct-nodes", "tail-fill", R"(
struct Cell { Cell *tail; };
Cell *zip(Cell *a, Cell *b) {
  if (!a) return b;
  a->tail = zip(b, a->tail);
  return a;
})");
}

TEST(Assumption, NamesAFormThatIsNoPlainLoop) {
  expectUnlocks("plain-values", "recycle", R"(
// file: tree.hpp
template <class T> struct Tree { T key; Tree *left, *right; };
template <class T> Tree<T> *copy(const Tree<T> *t) {
  if (!t) return nullptr;
  return new Tree<T>{t->key, copy<T>(t->left), copy<T>(t->right)};
}
Tree<int> *use(Tree<int> *t) { return copy(t); })",
                "need no frames [recycle]");
}

TEST(Assumption, PlainValues) {
  expectUnlocks("plain-values", "tail-fill", R"(
// file: cell.hpp
template <class T> struct Cell { T head; Cell *tail; };
template <class T> Cell<T> *copy(const Cell<T> *c) {
  if (!c) return nullptr;
  return new Cell<T>{c->head, copy<T>(c->tail)};
}
Cell<int> *use(Cell<int> *c) { return copy(c); })");
}

} // namespace
} // namespace unrecurse::test
