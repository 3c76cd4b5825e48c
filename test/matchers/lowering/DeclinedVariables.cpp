// Functions whose variables and declarations would lose their meaning if they
// moved.
#include "test/support/DeclineTest.h"

namespace unrecurse::test {

static constexpr Declined Rows[] = {
    {"PrivateDestructor", "'here' has a destructor that is not public", R"(
class A {
  ~A();
  static void f(int n) { A here; if (n) f(n - 1); }
};)"},
    {"PrivateMove", "has a move constructor that is not public", R"(
class A {
  A(A &&);
  A(int);
  A with(int);
  static A f(int n) { if (!n) return A(0); return f(n - 1).with(n); }
};)"},
    {"OverAlignedLocal", "'here' needs a stricter alignment", R"(
// std: c11
struct line { _Alignas(64) int n; };
int f(int n) { struct line here = {n}; return n ? f(n - 1) / here.n : 9; })"},
    {"OverAlignedParameter", "'here' needs a stricter alignment", R"(
// std: c11
struct line { _Alignas(64) int n; };
int f(struct line here) {
  struct line next = {here.n - 1};
  return here.n ? f(next) / here.n : 9;
})"},
    {"Packed", "'#pragma pack' would misalign", R"(
struct A { A(); ~A(); long n; };
#pragma pack(push, 1)
void f(int n) { A here; if (n) f(n - 1); }
#pragma pack(pop))"},
    {"Attribute", "'here' has an attribute of its own", R"(
int f(int n) {
  __attribute__((annotate("secret"))) int here = n * 3;
  return n ? f(n - 1) / here : 9;
})"},
    {"MemberOrFreeBegin", "whether begin() is a member", R"(
struct A { int *begin(); int *end(); };
struct B {};
int *begin(B &);
int *end(B &);
template <class T> void f(T &t, int n) { for (int i : t) if (i < n) f(t, i); }
void use(A a, B b) { f(a, 3); f(b, 3); })"},
    {"CapturedType", "hides another meaning of a name", R"(
struct A { int n; };
namespace other { struct A { long n; }; }
int f(int n) {
  if (!n) return sizeof(A);
  using namespace other;
  return f(n - 1) / n;
})"},
    {"LocalClass", "a local class would move above this variable", R"(
int f(int n) {
  int here = n * 3;
  struct Box { decltype(here) n; };
  return n ? f(n - 1) / Box{here}.n : 9;
})"},
};

INSTANTIATE_TEST_SUITE_P(Variables, Decline, testing::ValuesIn(Rows),
                         NameAfterRow);

} // namespace unrecurse::test
