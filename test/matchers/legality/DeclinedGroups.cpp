// Groups that need a driver, and have a member that cannot run on one.
#include "test/support/DeclineTest.h"

namespace unrecurse::test {

static constexpr Declined Rows[] = {
    {"Lambda", "the lambda is on a cycle with other functions, or catches", R"(
void work();
int use() {
  auto f = [](auto &self, int n) -> int {
    try { work(); return n ? self(self, n - 1) : 0; } catch (...) { return n; }
  };
  return f(f, 3);
})"},
    {"ParameterPack", "it takes a parameter pack", R"(
void work();
template <class... T> int f(int n, T &...all) {
  try { work(); return n ? f(n - 1, all...) : 0; } catch (...) { return n; }
}
int use(int a) { return f(3, a); })"},
    {"Constexpr", "it needs a driver, which a constexpr function cannot run",
     R"(
// std: c++20
constexpr int g(int n);
constexpr int f(int n) { return n ? g(n - 1) / n : 9; }
constexpr int g(int n) { return f(n) / 2; })"},
    {"Friend", "it is a friend", R"(
int g(int n);
class A { friend int g(int n); };
int f(int n) { return n ? g(n - 1) / n : 9; }
int g(int n) { return f(n) / 2; })"},
    {"LocalClass", "no companion can be declared beside", R"(
int use() {
  struct A {
    int f(int n) { return n ? g(n - 1) / n : 9; }
    int g(int n) { return f(n) / 2; }
  };
  return A().f(3);
})"},
    {"PartlyNoexcept", "it is noexcept, and a driver could not stop", R"(
int work(), g(int n);
int f(int n) noexcept { return n ? g(n - 1) / n : work(); }
int g(int n) { return f(n) / work(); })"},
    {"OwnName", "it uses its own name", R"(
int g(int n);
int f(int n) { return n ? g(n - 1) / n : __func__[0]; }
int g(int n) { return f(n) / 2; })"},
    {"OpenCallInCxx11", "C++11 cannot ask it for a companion", R"(
// std: c++11
struct A {
  A *next;
  template <class T> int f(T &t) { return next ? t.g(*next) / 2 : 9; }
};
struct B { int g(A &a) { return a.f(*this) / 3; } };
struct C { int g(A &); };
int use(A &a, C &c) { return a.f(c); })"},
    {"OpenCallWithDefault", "could take these arguments differently", R"(
struct A {
  A *next;
  template <class T> int f(T &t) { return next ? t.g(*next) / 2 : 9; }
};
struct B { int g(A &a, int by = 3) { return a.f(*this) / by; } };
struct C { int g(A &); };
int use(A &a, C &c) { return a.f(c); })"},
    {"AutoParameter", "the type of this parameter has no name", R"(
// std: c++20
struct A { A(); A(A &&); ~A(); };
int g(int n);
int f(auto a, int n) { return n ? g(n - 1) / n : sizeof a; }
int g(int n) { return f(A(), n) / 2; })"},
    {"NoDeclarationAhead", "no declaration in this file ahead of its callers",
     R"(
#include <library.h>
int f(int n) { return n ? inner::g(n - 1) / n : 9; }
int inner::g(int n) { return f(n) / 2; })",
     "namespace inner { int g(int n); }\n"},
    {"OwnNameInDefaultArgument", "it uses its own name", R"(
void trace(const char *caller = __builtin_FUNCTION());
int g(int n);
int f(int n) { trace(); return n ? g(n - 1) / n : 9; }
int g(int n) { return f(n) / 2; })"},
    {"OwnNameInMemberInitializer", "it uses its own name", R"(
struct Trace { int n; const char *caller = __builtin_FUNCTION(); };
void show(Trace);
int g(int n);
int f(int n) { show(Trace{n}); return n ? g(n - 1) / n : 9; }
int g(int n) { return f(n) / 2; })"},
    {"OwnNameInLibraryMacro", "it uses its own name", R"(
#include <library.h>
int g(int n);
int f(int n) { TRACE(); return n ? g(n - 1) / n : 9; }
int g(int n) { return f(n) / 2; })",
     "void trace(const char *);\n#define TRACE() trace(__func__)\n"},
    {"UnknownAttribute", "the attribute 'zero_call_used_regs' cannot go", R"(
int g(int n) __attribute__((zero_call_used_regs("all")));
int f(int n) { return n ? g(n - 1) / n : 9; }
int g(int n) { return f(n) / 2; })"},
    {"SectionOfALambda", "the attribute 'section' cannot go", R"(
int g(int n);
[[gnu::section(".fast")]] int f(int n) { return n ? g(n - 1) / n : 9; }
int g(int n) { return f(n) / 2; })"},
    {"MacroOverAMember", "the macro 'finish' would replace a word", R"(
#define finish 99
int g(int n);
int f(int n) { return n ? g(n - 1) / n : finish; }
int g(int n) { return f(n) / 2; })"},
    {"LocalTypeInC", "a frame may need this local type", R"(
// std: c99
int g(int n);
int f(int n) { typedef int Count; Count by = n; return n ? g(n - 1) / by : 9; }
int g(int n) { return f(n) / 2; })"},
};

INSTANTIATE_TEST_SUITE_P(Groups, Decline, testing::ValuesIn(Rows),
                         NameAfterRow);

} // namespace unrecurse::test
