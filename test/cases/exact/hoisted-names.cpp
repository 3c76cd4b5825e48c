// A declaration that moves to the top of its function captures no name outside its scope.
// deep: 20000
#include "probe.h"
#include <type_traits>
#include <utility>

using Word = unsigned char;
struct Pair { long first = 1; };
enum { Step = 3 };
const long limit = 5;
long unit() { return 12; }
long scale(long n) { return n * 2; }
Word word(long n) { return static_cast<Word>(n); }
namespace metric {
long unit() { return 100; }
long scale(int n) { return n * 7; }
} // namespace metric
namespace imperial {
long unit() { return 36; }
}
namespace units = imperial;
#define NARROW(x) static_cast<Word>(x)

long alias(long n) {
  if (n == 0)
    return 0;
  long low = NARROW(n * 100);
  auto deduced = word(n);
  using Word = unsigned short;
  long below = alias(n - 1);
  deduced += 200;
  return NARROW(below * 31 + low + deduced);
}

long signature(Word low, long n) {
  if (n == 0)
    return low;
  typedef signed char Word;
  long below = signature(low + 100, n - 1);
  return static_cast<Word>(below) + low;
}

long siblings(long n) {
  if (n == 0)
    return Pair().first + Step + units::unit();
  if (n % 2) {
    struct Pair { long first = 2; };
    enum { Step = 4 };
    namespace units = metric;
    long below = siblings(n - 1);
    return (below * Step + Pair().first + units::unit()) % 1000003;
  }
  struct Pair { long first = 7; };
  long below = siblings(n - 1);
  return (below * Step + Pair().first) % 1000003;
}

long constant(long n) {
  if (n == 0)
    return limit;
  const long limit = 9;
  struct Bound { static long get() { return limit; } };
  long below = constant(n - 1);
  return (below * 3 + Bound::get()) % 1000003;
}

long declaration(long n) {
  if (n == 0)
    return unit();
  if (n % 2) {
    using metric::unit;
    long below = declaration(n - 1);
    return (below * 3 + unit()) % 1000003;
  }
  long below = declaration(n - 1);
  return (below * 5 + unit()) % 1000003;
}

long directive(long n) {
  if (n == 0)
    return scale(1);
  using namespace metric;
  long below = directive(n - 1);
  return (below * 3 + scale(1)) % 1000003;
}

long prototype(long n) {
  if (n == 0)
    return scale(1);
  long scale(short);
  long below = prototype(n - 1);
  return (below * 3 + scale(1)) % 1000003;
}
long scale(short n) { return n * 11; }

long declaredTypes(long n) {
  if (n == 0)
    return 1;
  const unsigned char digit = word(n * 7);
  const long &same = n;
  Scope scope(n);
  using Digit = decltype(digit);
  using Same = decltype(same);
  constexpr long size = sizeof(digit);
  long below = declaredTypes(n - 1);
  static_assert(std::is_same<Digit, const unsigned char>::value, "");
  static_assert(std::is_same<Same, const long &>::value, "");
  static_assert(std::is_same<decltype(&digit), const unsigned char *>::value, "");
  decltype(scope) other(below);
  return static_cast<Word>(below * 31 + digit + same + size + std::is_const<decltype(digit)>::value);
}

static void run(long n) {
  note("alias", alias(n));
  note("signature", signature(1, n));
  note("siblings", siblings(n));
  note("constant", constant(n));
  note("declaration", declaration(n));
  note("directive", directive(n));
  note("prototype", prototype(n));
  note("declaredTypes", declaredTypes(n));
}
