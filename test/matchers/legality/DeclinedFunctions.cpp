// Functions and calls that no form can take.
#include "test/support/DeclineTest.h"

namespace unrecurse::test {

static constexpr Declined Rows[] = {
    {"Constructor", "runs through a constructor", R"(
struct A { A(int n) { if (n) A inner(n - 1); } };)"},
    {"Conversion", "runs through a conversion", R"(
struct A { A *next; operator int() const { return next ? *next + 1 : 0; } };)"},
    {"C89", "language level is too old", R"(
// std: c89
int f(int n) { return n ? f(n - 1) : 0; })"},
    {"Cxx03", "language level is too old", R"(
// std: c++03
int f(int n) { return n ? f(n - 1) : 0; })"},
    {"Variadic", "takes variable arguments", R"(
int f(int n, ...) { return n ? f(n - 1, n) : 0; })"},
    {"Coroutine", "it is a coroutine", R"(
// std: c++20
#include <coroutine>
struct Task {
  struct promise_type {
    Task get_return_object();
    std::suspend_never initial_suspend();
    std::suspend_never final_suspend() noexcept;
    void return_void();
    void unhandled_exception();
  };
};
Task f(int n) { if (n) f(n - 1); co_return; })"},
    {"FunctionTryBlock", "its body is a function-try-block", R"(
#define TRY try
int f(int n) TRY { return n ? f(n - 1) : 0; } catch (...) { return -1; })"},
    {"ConstexprInCxx11", "cannot have a loop in C++11", R"(
// std: c++11
constexpr int f(int n) { return n ? f(n - 1) : 0; })"},
    {"ExplicitSpecialization", "has explicit specializations", R"(
template <class T> T f(T n) { return n ? f(n - 1) : 0; }
template <> long f(long n) { return n; }
int use() { return f(3); })"},
    {"Weak", "it is weak", R"(
__attribute__((weak)) int f(int n) { return n ? f(n - 1) : 0; })"},
    {"DeepNesting", "nest more than 2000 deep", R"(
#define SEVEN(x) x x x x x x x
int f(int n) { return n ? f(n - 1) SEVEN(SEVEN(SEVEN(SEVEN(+n)))) : 0; })"},
    {"GlobalStdFunction", "other code may assign another function", R"(
#include <functional>
std::function<int(int)> f = [](int n) { return n ? f(n - 1) : 0; };)"},
    {"ReassignedStdFunction", "'f' may be assigned another function", R"(
#include <functional>
int use(int (*other)(int)) {
  std::function<int(int)> f = [&](int n) { return n ? f(n - 1) : 0; };
  if (other) f = other;
  return f(3);
})"},
    {"ConvertingStdFunction", "'f' converts the arguments or the result", R"(
#include <functional>
int use() {
  std::function<int(char)> f = [&](int n) { return n ? f(n - 1) : 0; };
  return f(3);
})"},
    {"ThroughSystemHeader", "which is in a system header", R"(
#include <library.h>
struct A { int n; void run() { if (n--) start(*this); } };)",
     "template <class T> void start(T &job) { job.run(); }\n"},
    {"Virtual", "an override may intercept", R"(
struct A { A *next; virtual int f() { return next ? next->f() : 0; } };
struct B : A { int f() override; };)"},
    {"UnknownTarget", "so where the call goes is unknown", R"(
template <class T> int f(T *list) { return list ? f(list->next) : 0; })"},
    {"Alloca", "it calls alloca", R"(
void f(int n) { if (__builtin_alloca(n)) f(n - 1); })"},
    {"Setjmp", "it calls setjmp", R"(
#include <setjmp.h>
jmp_buf place;
void f(int n) { if (!setjmp(place) && n) f(n - 1); })"},
    {"ComputedGoto", "has a computed goto", R"(
void f(int n) {
  goto *(n ? &&again : &&done);
again: f(n - 1);
done:;
})"},
    {"VariableLengthLocal", "has a variable-length array", R"(
// std: c99
void f(int n, int *above) { int row[n]; if (n > 1) f(n - 1, row); })"},
    {"VariableLengthParameter", "has a variable-length array", R"(
// std: c99
void f(int n, int (*rows)[n]) { if (n > 1) f(n - 1, rows); })"},
    {"CleanupAttribute", "has a cleanup attribute", R"(
// std: c99
void end(int *);
void f(int n) { int id __attribute__((cleanup(end))) = n; if (n) f(n - 1); })"},
    {"CallInHandler", "inside a catch handler", R"(
void work();
void f(int n) { try { work(); } catch (...) { f(n - 1); } })"},
    {"CallInElvisOperator", "an expression that cannot be taken apart", R"(
int f(int n) { return n ? f(n - 1) ?: n : 0; })"},
    {"CallInitializesStatic", "initializes a static variable", R"(
int f(int n) { if (!n) return 0; static int base = f(0); return base; })"},
    {"CompoundLiteral", "a pointer to a compound literal", R"(
// std: c99
int f(const int *n) { return *n ? f(&(int){*n - 1}) : 0; })"},
    {"CallInDefaultArgument", "the call is implicit", R"(
int f(int n);
int g(int n = f(0));
int f(int n) { return n ? g() : 0; })"},
    {"CallByRangeFor", "the call is implicit", R"(
struct A {
  A *next;
  int *end();
  int *begin() { if (next) for (int &each : *next) return &each; return 0; }
};)"},
    {"DefaultArgumentWithPlace", "depends on where it is written", R"(
int f(int n, int line = __builtin_LINE()) { return n ? f(n - 1) : line; })"},
    {"DefaultHiddenByBase", "depends on where it is written", R"(
const int K = 1;
struct B { static const int K = 100; };
struct D : B { int odd(int n); };
int even(D &d, int n, int k = K) { return n ? d.odd(n - 1) / 2 + k : 0; }
int D::odd(int n) { return n ? even(*this, n - 1) + 1 : 0; })"},
    {"DefaultHiddenByTemplateParameter", "depends on where it is written", R"(
const int K = 1;
template <int J> int f(int n, int k = K);
template <int K> int f(int n, int k) { return n ? f<K>(n - 1) / 2 + k : 0; }
int use() { return f<50>(5); })"},
    {"DefaultHiddenByClassParameter", "depends on where it is written", R"(
const int K = 1;
template <int J> struct A { int f(int n, int k = K); };
template <int K> int A<K>::f(int n, int k) { return n ? f(n - 1) / 2 + k : 0; }
int use() { return A<50>().f(5); })"},
    {"HiddenDefaultArgument", "depends on where it is written", R"(
int width = 4;
int f(int n, int w = width) { if (!n) return w; int width = n; return f(width - 1); })"},
    {"ChangedPack", "changes or copies a parameter pack", R"(
template <class... T> int f(int n, T... all) {
  return n ? f(n - 1, (all + 1)...) : 0;
}
int use() { return f(3, 1, 2); })"},
    {"OtherOverload", "another overload in some instantiations", R"(
int f(long);
template <class T> int f(T n) { return n ? f(n - 1) : 0; }
int use() { return f(3) + f<long>(3); })"},
    {"VoidOperand", "a void call is an operand here", R"(
void f(int n) { if (n) __extension__ __builtin_choose_expr(1, f(n - 1), 0); })"},
    {"IfConsteval", "inside an 'if consteval'", R"(
// std: c++23
constexpr int f(int n) {
  if !consteval { if (n) return f(n - 1) / n; }
  return 9;
})"},
    {"TypeAndVariable", "defines both a type and a variable", R"(
int f(int n) {
  if (!n) return 0;
  struct Pair { int a, b; } pair = {n, f(n - 1)};
  return pair.a - pair.b;
})"},
    {"ConstThroughTypedef", "makes this parameter const", R"(
typedef const int Count;
int f(Count n) { return n ? f(n - 1) : 0; })"},
    {"AssignedThroughReference", "may be assigned another function", R"(
#include <functional>
int use() {
  std::function<int(int)> f;
  auto &alias = f;
  f = [&](int n) {
    if (n == 2) alias = [](int) { return 7; };
    return n ? f(n - 1) : 0;
  };
  return std::function<int(int)>(f)(5);
})"},
    {"VirtualInAHeader", "an override may intercept", R"(
// file: base.hpp
struct Base { Base *next; virtual int f() { return next ? next->f() : 0; } };)"},
    {"StatefulSelf", "may call a copy of itself", R"(
int use() {
  auto f = [calls = 0](auto self, int n) mutable -> int {
    ++calls;
    if (n) self(self, n - 1);
    return calls;
  };
  return f(f, 3);
})"},
    {"ReversedComparison", "that the compiler turns round", R"(
// std: c++20
struct Deep { int n; };
bool operator==(const Deep &deep, int n) {
  return n == 0 || (n - 1 == Deep{deep.n + 1}) != (deep.n == 3);
})"},
    {"CapturedCopyIsConst", "the lambda is on a cycle", R"(
int kind(int &), kind(const int &);
int f(int n) {
  auto down = [n] { return kind(n) + f(n - 1); };
  return n ? down() % 11 : 0;
})"},
};

INSTANTIATE_TEST_SUITE_P(Functions, Decline, testing::ValuesIn(Rows),
                         NameAfterRow);

} // namespace unrecurse::test
