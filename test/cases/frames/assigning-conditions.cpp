// An assignment that is a condition keeps the parentheses that say it is meant.
#include "probe.h"

struct Maybe {
  long value;
  explicit operator bool() const { return value % 3 != 0; }
  Maybe &operator|=(const Maybe &other) { value |= other.value; return *this; }
};

Maybe tested(long n) {
  if (!n) return {1};
  Maybe below = {0};
  if ((below = tested(n - 1))) return {below.value % 101 + n};
  return {n};
}

Maybe alternative(long n) {
  if (!n) return {1};
  Maybe below = {n % 50 ? 0 : n};
  if ((below && n < 40) || (below |= alternative(n - 1))) return {below.value % 103 + 1};
  return {n};
}

Maybe next(long &left) { return {left-- > 0}; }

long looped(long n) {
  long left = n > 0, sum = n;
  Maybe step = {0};
  while ((step = next(left))) sum += looped(n - 1) % 107 + step.value;
  return sum;
}

long loopedOnce(long n) {
  long left = n > 0, sum = n, step = 0;
  while ((step = left--)) sum += loopedOnce(n - 1) % 109 + step;
  return sum;
}

long descended(long n) {
  long rest;
  if ((rest = n)) return descended(rest - 1);
  return 7;
}

long negated(long n, long bits) {
  if (!(bits |= n)) return 7;
  return negated(n ? n - 1 : 0, bits / 2);
}

static void run(long n) {
  note("tested", tested(n).value);
  note("alternative", alternative(n).value);
  note("looped", looped(n));
  note("looped once", loopedOnce(n));
  note("descended", descended(n));
  note("negated", negated(n, 0));
}
