// Calls that have the caller's name and reach other code, and the reverse.
// deep: 20000
// may-decline
#include "probe.h"

namespace inner {
long measure(long n) { return -n; }
} // namespace inner
long measure(long n) { return n % 50 == 1 ? inner::measure(n) : n ? measure(n - 1) : 0; }

// The non-const member calls the const one, which alone recurses.
struct Rope {
  Rope *next;
  long knots() const { return next ? 1 + static_cast<const Rope *>(next)->knots() : 0; }
  long knots() { return 1000 + static_cast<const Rope &>(*this).knots(); }
};

// Compile-time recursion beside run-time recursion.
template <int Level> long cascade(long n) {
  if (n % 4 != 0) return Level + cascade<Level>(n - 1);
  if constexpr (Level > 0) return cascade<Level - 1>(n ? n - 1 : 0);
  else return n;
}

// A specialisation takes over half-way.
template <class T> long convert(T, long n);
template <> long convert<char>(char, long n) { return -n; }
template <class T> long convert(T value, long n) {
  return n > 2 ? 1 + convert(value, n - 1) : convert('x', n);
}

// Only the last mention is evaluated.
long unevaluated(long n) {
  if (n == 0) return 0;
  decltype(unevaluated(n)) size = sizeof(unevaluated(n + 1)) + noexcept(unevaluated(0));
  return size + unevaluated(n - 1);
}

// A local hides the function.
long hidden(long n) {
  if (n % 7 == 3) {
    auto hidden = [](long x) { return x * 1000; };
    return hidden(n);
  }
  return n ? hidden(n - 1) : 0;
}

// The pointer is to the function itself, until it is changed.
static long (*next)(long);
static long finish(long n) { return n + 500; }
long indirect(long n) {
  if (n <= 1) next = finish;
  return 1 + next(n - 1);
}

static void run(long n) {
  Rope *rope = new Rope{nullptr};
  for (long i = 0; i < n; ++i) rope = new Rope{rope};
  note("measure", measure(n));
  note("knots", rope->knots());
  note("cascade", cascade<3>(n));
  note("convert", convert(1.5, n));
  note("unevaluated", unevaluated(n));
  note("hidden", hidden(n));
  next = indirect;
  note("indirect", indirect(n));
}
