// A template's text does not show that a type is const, so the `const` cannot
// be dropped to make a variable assignable.
#include "probe.h"
#include <vector>

template <class T> long local(T *item, T *end) {
  if (item == end) return 0;
  T first = *item;
  long below = local(item + 1, end);
  return below % 11 + first;
}

template <class T> long parameter(T n) {
  if (n == 0) return 0;
  long below = parameter<T>(n - 1);
  return below % 7 + n;
}

template <class T> long tail(T n, long total) {
  return n == 0 ? total : tail<T>(n - 1, total + n);
}

template <class T> T result(T *item, T *end) {
  if (item == end) return 0;
  return result(item + 1, end) % 5 + *item;
}

long calls;
template <class T> T next(T *item) { return *item + ++calls; }
template <class T> T operands(T *item, T *end) {
  if (end - item < 2) return item == end ? 0 : *item;
  long pair[] = {T(next(item)), operands(item + 1, end), operands(end - 1, end)};
  return (pair[0] + pair[1] - pair[2]) % 1000;
}

template <class T> T both(T *item, T *end) {
  if (end - item < 2) return item == end ? 0 : *item;
  return (both(item, item + 1) - both(item + 1, end)) % 1000;
}

template <class T> T odd(T n);
template <class T> T even(T n) { return n == 0 ? 1 : odd<T>(n - 1) % 7 + n; }
template <class T> T odd(T n) { return n == 0 ? 2 : even<T>(n - 1) % 5 + n; }

template <class T> T pong(T n);
template <class T> T ping(T n) { return n == 0 ? 1 : pong<T>(n - 1); }
template <class T> T pong(T n) { return n == 0 ? 2 : ping<T>(n - 1); }

template <class T> void runWith(T *item, long n) {
  note("local", local(item, item + n));
  note("parameter", parameter<T>(n));
  note("tail", tail<T>(n, 0));
  note("result", result(item, item + n));
  note("operands", operands(item, item + n));
  note("both", both(item, item + n));
  note("even", even<T>(n));
  note("ping", ping<T>(n));
}

static void run(long n) {
  std::vector<long> items(n + 1, 3);
  runWith<const long>(items.data(), n);
  runWith<long>(items.data(), n);
}
