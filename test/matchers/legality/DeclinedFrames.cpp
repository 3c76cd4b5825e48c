// Functions that need frames, and have something that a frame cannot hold.
#include "test/support/DeclineTest.h"

namespace unrecurse::test {

static constexpr Declined Rows[] = {
    {"Longjmp", "may leave by longjmp", R"(
// std: c99
#include <setjmp.h>
jmp_buf place;
int f(int n) { if (n < 0) longjmp(place, 1); return n ? f(n - 1) / n : 9; })"},
    {"LaterOverload", "would also see a later overload of 'weigh'", R"(
struct Base { ~Base(); };
struct Derived : Base {};
int weigh(Base &);
template <class T> T f(T n) { Derived d; return n ? f(n - 1) / weigh(d) : 9; }
int weigh(Derived &);
int use() { return f(3); })"},
    {"ConstexprInCxx17", "cannot allocate before C++20", R"(
constexpr int f(int n) { return n ? f(n - 1) / n : 9; })"},
    {"ConstexprWithPinnedValue", "its frames must not move", R"(
// std: c++20
constexpr int f(const int *above) {
  int here = *above - 1;
  return here ? f(&here) / *above : 9;
})"},
    {"ImmovableResult", "its result cannot be moved", R"(
struct A { A(int); A(const A &); int n; };
A f(int n) { return n ? A(f(n - 1).n / n) : A(9); })"},
    {"ImmovableOperand", "must be made before the call, and cannot be moved",
     R"(
struct A { A(int); A(const A &); };
struct Pair { A first; int second; };
int f(int n) {
  if (!n) return 0;
  Pair pair{A(n), f(n - 1)};
  return pair.second;
})"},
    {"ReferenceToPartOfTemporary", "'part' keeps a temporary alive", R"(
struct A { int n; ~A(); };
int f(int n) { const int &part = A{n}.n; return n ? f(n - 1) / part : 9; })"},
    {"RangeInTemporary", "keeps a temporary alive", R"(
struct A { int all[2]; ~A(); };
void f(int n) { if (n) for (int each : A{{0, n - 1}}.all) f(each); })"},
    {"Alignment", "'here' has an alignment of its own", R"(
// std: c11
int f(int n) { _Alignas(64) int here = n; return n ? f(n - 1) / here : 9; })"},
    {"ConstMembers", "'here' has const members", R"(
// std: c99
struct A { const int n; };
int f(int n) { struct A here = {n}; return n ? f(n - 1) / here.n : 9; })"},
    {"CustomGet", "is taken apart by a get() of the user's", R"(
#include <utility>
struct A { template <int> int get(); };
template <> struct std::tuple_size<A> { static const int value = 1; };
template <> struct std::tuple_element<0, A> { using type = int; };
int f(int n) { auto [only] = A(); return n ? f(n - 1) / only : 9; })"},
    {"GenericClosure", "'add' is a closure whose type cannot be named", R"(
int next();
int f(int n) {
  auto add = [sum = next()](auto more) mutable { return sum += more; };
  add(n);
  return n ? add(f(n - 1)) : 0;
})"},
    {"ArgumentOfAnotherCall", "an argument of another call must stay alive", R"(
struct A { A(); ~A(); };
int next(const A &a = A());
int f(int n) { return n ? f(next()) / n : 9; })"},
    {"UnknownOperandType", "the type of this operand is unknown", R"(
template <class T> int f(T &t, int n) {
  return n ? t.first().with(f(t, n - 1)) : 0;
})"},
    {"ExpiringObject", "a reference to a part of a temporary", R"(
struct A { int with(int) &&; };
A &&next();
int f(int n) { return n ? next().with(f(n - 1)) : 0; })"},
    {"Decltype", "decltype names a variable that moves into a frame", R"(
struct A { A(); ~A(); int n; };
void f(int n) {
  auto [here] = A();
  if (n) f(n - 1);
  { decltype(here) other; }
})"},
    {"CaptureOfObject", "a lambda captures 'this' in a way", R"(
struct A {
  A *next;
  int n;
  int f() { return next ? next->f() : [*this] { return n; }(); }
};)"},
    {"TypeDependsOnLambda", "whose type depends on a lambda", R"(
template <class T> int f(T n) {
  auto here = [&] { return n; }();
  return n ? f(n - 1) / here : 9;
}
int use() { return f(3); })"},
    {"TypeDependsOnBinding", "a type that depends on that of 'a'", R"(
template <class T> int f(T pair, int n) {
  auto [a, b] = pair;
  auto sum = a + b;
  return n ? f(pair, n - 1) / sum : 9;
}
struct Pair { int a, b; };
int use() { return f(Pair{1, 2}, 3); })"},
    {"UnnamedTypeInC", "the type of 'here' has no name", R"(
// std: gnu11
struct { int n; } state;
int f(int n) { __auto_type here = state; return n ? f(n - 1) / here.n : 9; })"},
    {"UnnamedResultType", "its result type has no name", R"(
template <class T> auto f(T n) {
  if (!n) return n;
  return f(n - 1) / n;
}
int use() { return f(3); })"},
    {"DefaultMemberBeforeTheCall", "a member's default value must be computed",
     R"(
// std: c++20
int serial;
struct Tagged { int tag = ++serial; int below; };
int f(int n) {
  if (!n) return 0;
  Tagged tagged{.below = f(n - 1)};
  return tagged.tag - tagged.below;
})"},
    {"HiddenReferenceResult", "decide whether its result is a reference", R"(
template <class R> R f(int *p) { return *p && f<R>(p + 1) ? *p : p[1]; }
int use(int *p) { return f<int>(p) + ++f<int &>(p); })"},
    {"HiddenReferenceArgument", "decide whether this is passed by reference",
     R"(
template <class T> int g(T count, int n);
template <class T> int f(int n) { int count = n; return g<T>(count, n) / count; }
template <class T> int g(T count, int n) { return n ? f<T>(n - 1) / ++count : 1; }
int use() { return f<int &>(3); })"},
    {"HiddenRvalueReference", "may be an rvalue reference or a value", R"(
template <class T> int f(int *p) {
  T first = static_cast<T>(*p);
  int below = *p ? f<T>(p + 1) : 0;
  return below / ++first;
}
int use(int *p) { return f<int &&>(p); })"},
    {"HiddenArray", "is an array only by the template's arguments", R"(
template <class T> long f(int n) {
  T pair = {n, 2};
  return n ? f<T>(n - 1) / pair[0] + pair[1] : 1;
}
long use() { return f<long[2]>(3); })"},
    {"HiddenVoid", "decide whether it has a result", R"(
void visit(int n);
template <class R> R f(int n) {
  if (n) { f<R>(n - 1); visit(n); }
  return R();
}
int use() { f<void>(3); return f<int>(3); })"},
    {"ConstMembersOfResult", "its result has const members", R"(
// std: c11
struct pair { const int a, b; };
struct pair f(int n) {
  if (!n) return (struct pair){0, 1};
  int b = f(n - 1).b;
  return (struct pair){b, b / n};
})"},
};

INSTANTIATE_TEST_SUITE_P(Frames, Decline, testing::ValuesIn(Rows),
                         NameAfterRow);

} // namespace unrecurse::test
