// Code that the preprocessor puts out of reach.
#include "test/support/DeclineTest.h"

namespace unrecurse::test {

static constexpr Declined Rows[] = {
    {"WholeFunction", "a macro defines it", R"(
#define DEFINE(f) int f(int n) { return n ? f(n - 1) : 0; }
DEFINE(down))"},
    {"InactiveReturn", "an inactive #if branch has a 'return'", R"(
int f(int n) {
#ifdef CHECKED
  if (n < 0) return -1;
#endif
  return n ? f(n - 1) / n : 9;
})"},
    {"InactiveCall", "an inactive #if branch has a recursive call", R"(
void f(int n) {
#ifdef TWICE
  if (n) f(n - 1);
#endif
  if (n) f(n - 1);
})"},
    {"InactiveDeclaration", "an inactive #if branch has a declaration", R"(
int f(int n) {
#ifdef TRACED
  Trace trace(n);
#endif
  return n ? f(n - 1) / n : 9;
})"},
    {"ConditionRoundCall", "applies to code that must be taken apart", R"(
void show(int);
void f(int n) {
#ifndef QUIET
  if (n) f(n - 1);
#endif
  show(n);
})"},
    {"PragmaOnLoop", "'#pragma' applies to code that must be taken apart", R"(
void f(int n) {
#pragma unroll
  for (int i = 0; i < n; ++i) f(i);
})"},
    {"ConfigurableMacro", "the macro 'LEAVE' would have to be expanded", R"(
#ifndef LEAVE
#define LEAVE(test, code) if (test) return code
#endif
int f(int n) { LEAVE(!n, 9); return f(n - 1) / n; })"},
    {"ConfigurableReturn", "this statement must be rewritten", R"(
#ifndef LEAVE
#define LEAVE(code) return code
#endif
int f(int n) { if (!n) LEAVE(9); return f(n - 1) / n; })"},

    {"TooManyLayers", "a macro hides a part of what must be rewritten", R"(
#define M0(n) f(n - 1)
#define M1(n) M0(n) / n
#define M2(n) M1(n) / n
#define M3(n) M2(n) / n
#define M4(n) M3(n) / n
#define M5(n) M4(n) / n
#define M6(n) M5(n) / n
#define M7(n) M6(n) / n
#define M8(n) M7(n) / n
#define M9(n) M8(n) / n
#define M10(n) M9(n) / n
#define M11(n) M10(n) / n
int f(int n) { return n ? M11(n) : 9; })"},
    {"TemplateHead", "a macro writes a part of its declaration", R"(
#define GENERIC template <class T> int
int g(int n);
GENERIC f(T n) { return n ? g(n - 1) / n : 9; }
int g(int n) { return f(n) / 2; })"},
    {"Prototype", "a macro declares it", R"(
#define DECLARE(name) int name(int n);
DECLARE(g)
int f(int n) { return n ? g(n - 1) / n : 9; }
int g(int n) { return f(n) / 2; })"},
    {"ClassInSystemHeader", "a macro or a system header declares it", R"(
#include <library.h>
int A::f(int n) { return n ? g(n - 1) / n : 9; }
int A::g(int n) { return f(n) / 2; })",
     "struct A {\n  int f(int n);\n  int g(int n);\n};\n"},
    {"WholeClass", "a macro defines it", R"(
#define LIST(Node) struct Node { Node *next; ~Node() { delete next; } };
LIST(Cell))"},
    {"CopiedLink", "a macro defines it", R"(
#include <memory>
#define CLONE(link) new Node(*link)
struct Node {
  std::unique_ptr<Node> next;
  Node(const Node &n) : next(n.next ? CLONE(n.next) : nullptr) {}
  ~Node() { while (next) next = std::move(next->next); }
};)"},
    {"ConditionalMember", "another configuration may have other members", R"(
struct Node {
  ~Node() { delete next; }
  Node *next;
#ifdef TRACED
  Trace trace;
#endif
};)"},
    {"Prescanned", "hands a macro to one that quotes or pastes it", R"(
void show(const char *);
#define LIMIT 3
#define SHOW(x) show(#x)
#define STOP_AT(x) if (n == x) { SHOW(x); return 0; }
int f(int n) {
  STOP_AT(LIMIT)
  return f(n - 1) / n;
})"},
};

INSTANTIATE_TEST_SUITE_P(Macros, Decline, testing::ValuesIn(Rows),
                         NameAfterRow);

} // namespace unrecurse::test
