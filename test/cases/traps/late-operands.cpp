// The operator is associative, but its other operand belongs after the call.
// deep: 20000
#include "probe.h"

static long visited;

long readsGlobal(long n) {
  if (n == 0) return 0;
  ++visited;
  long below = readsGlobal(n - 1);
  return below + visited; // the final count, at every level
}

long readsAlias(long n, const long *weight, long *counter) {
  if (n == 0) return 0;
  *counter += 1;
  const long rest = readsAlias(n - 1, weight, counter);
  return *weight + rest;
}

static long logged(long value) {
  note("logged", value);
  return value;
}

long hasEffect(long n)
{
    if (n == 0)
        return 0;
    long sum = hasEffect(n - 1);
    sum += logged(n);
    return sum;
}

// The deeper levels guard the division: it is never reached with a zero.
bool allDivide(const long *divisors, long count) {
  if (count == 0) return false;
  return allDivide(divisors + 1, count - 1) && 360 % *divisors == 0;
}

// The same, for a null pointer.
bool anySet(const long *const *slots, long count) {
  return count == 0 || anySet(slots + 1, count - 1) || **slots != 0;
}

static long checked(long value) {
  if (value % 5 == 2) throw value;
  return value;
}

// The deepest bad value is the one that is thrown.
long mayThrow(long n) {
  if (n == 0) return 0;
  long below = mayThrow(n - 1);
  return below + checked(n);
}

unsigned long usedTwice(long n) {
  if (n == 0) return 3;
  unsigned long half = usedTwice(n - 1);
  return half * half + 2;
}

long readsStatic(long n) {
  static long deepest;
  deepest = n;
  if (n <= 1) return 0;
  auto below = readsStatic(n - 1);
  return deepest + below;
}

static void run(long n) {
  long shared = 0;
  long *zeros = new long[n + 1]();
  const long **nulls = new const long *[n + 1]();
  note("global", readsGlobal(n));
  note("alias", readsAlias(n, &shared, &shared));
  note("effect", hasEffect(n));
  note("divide", allDivide(zeros, n));
  note("set", anySet(nulls, n));
  try {
    note("sum", mayThrow(n));
  } catch (long bad) {
    note("thrown", bad);
  }
  note("twice", long(usedTwice(n)));
  note("static", readsStatic(n));
  delete[] zeros;
  delete[] nulls;
}
