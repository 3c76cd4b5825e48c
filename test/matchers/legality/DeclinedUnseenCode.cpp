// Functions that code outside this configuration, or outside this file, would
// break once they are rewritten.
#include "test/support/DeclineTest.h"

namespace unrecurse::test {

static constexpr Declined Rows[] = {
    {"GuardInMacro", "in another configuration this macro has a declaration",
     R"(
#ifdef TRACE
#define TRACE_SCOPE(name) Tracer tracer(name)
#else
#define TRACE_SCOPE(name)
#endif
int f(int n) { TRACE_SCOPE("f"); return n ? f(n - 1) : 9; })"},
    {"ReturnInMacro", "in another configuration this macro has a 'return'", R"(
#ifdef CHECKED
#define CHECK(x) if (!(x)) return -1
#else
#define CHECK(x) ((void)0)
#endif
int f(int n) { CHECK(n < 99); return n ? 1 + f(n - 1) : 9; })"},
    {"CallInDisabledAssertion", "this macro has a recursive call", R"(
#define NDEBUG
#include <assert.h>
int f(int n) { assert(n < 2 || f(1)); return n ? f(n - 1) : 9; })"},
    {"MemberInMacro", "in another configuration this names 'id'", R"(
#ifdef TRACE
#define SHOW() show(id)
#else
#define SHOW()
#endif
struct Node { int id; Node *next; void f() { SHOW(); if (next) next->f(); } };)"},
    {"Task", "work that may run during a recursive call", R"(
int work(int);
int f(int n) {
  int own = 0;
#pragma omp task shared(own)
  own = work(n);
  int below = n ? f(n - 1) : 0;
#pragma omp taskwait
  return own / below;
})"},
    {"SecondDefinition", "may define only a part of the group", R"(
int g(int n);
int f(int n) { return n ? g(n - 1) / n : 9; }
#ifdef FAST
int g(int n) { return f(n); }
#else
int g(int n) { return f(n) + 1; }
#endif)"},
    {"MacroInDestructor", "a macro in the destructor may have effects", R"(
#include <memory>
#define LOG(x)
struct Node { int id; std::unique_ptr<Node> next; ~Node() { LOG(id); } };)"},
    {"LongjmpThroughCallback", "not visible here, and may leave by longjmp", R"(
// std: c99
#include <setjmp.h>
jmp_buf place;
int f(int n, void (*fail)(void)) { fail(); return n ? f(n - 1, fail) / n : 9; })"},
    {"ThreadExitInC", "the thread may exit here", R"(
// std: c99
#include <pthread.h>
int f(int n) { if (n < 0) pthread_exit(0); return n ? f(n - 1) / n : 9; })"},
    {"ThreadExitPastTry", "a driver could not unwind past a try", R"(
#include <pthread.h>
int f(int n) {
  if (n == 0) pthread_exit(nullptr);
  try { return f(n - 1) / n; } catch (int) { return 0; }
})"},
};

INSTANTIATE_TEST_SUITE_P(UnseenCode, Decline, testing::ValuesIn(Rows),
                         NameAfterRow);

} // namespace unrecurse::test
