// Calls inside expressions. Each function has one deep branch and shallow others.
// std: c++11
// deep: 20000
#include "probe.h"

static long seen(long value) {
  note("seen", value);
  return value;
}

// McCarthy's function: a call in the argument of a call.
long ninetyOne(long n) { return n > 100 ? n - 10 : ninetyOne(ninetyOne(n + 11)); }

long ackermann(long m, long n)
{
    if (m == 0) return n + 1;
    if (n == 0) return ackermann(m - 1, 1);
    return ackermann(m - 1, /* the inner one first */ ackermann(m, n - 1));
}

bool winning(long stones) {
  note("stones", stones);
  // Only the calls that are needed may run.
  return stones > 0 && (!winning(stones - 1) || (stones % 4 == 0 && !winning(stones % 3)));
}

long choose(long n) {
  if (n < 2) return seen(n);
  return (choose(n - 1) % 2 ? seen(n) : choose(n % 2) ? choose(0) - 1 : seen(-n)) % 100;
}

// Braces and commas fix the order of the effects round the calls.
long ordered(long n) {
  if (n == 0) return 1;
  const long parts[] = {seen(n), ordered(n - 1), seen(-n), ordered(0)};
  long x = 0, y = (x = seen(2), ordered(0), x + 1), z = y + ordered(0);
  return (parts[0] + 3 * parts[1] - parts[2] + parts[3] + x * z) % 1009;
}

// A call as a subscript, under a cast, and to the left of an assignment.
static long table[8] = {3, 1, 4, 1, 5, 2, 6, 7};
int lookup(long n) {
	if (n <= 0)
		return 0;
	int slot = static_cast<int>(table[lookup(n - 1)]);
	table[lookup(-n)] = (slot + n) % 8;
	return ~(-slot) & 7;
}

// Classic path compression: the assignment's value is the result.
long root(long *parent, long v) { return parent[v] == v ? v : parent[v] = root(parent, parent[v]); }

// The parameter changes before the call and is read after it.
long modified(long n, long bias) {
  if (n-- == 0) return bias;
  bias = (bias * 3 + 1) % 101;
  long below = modified(n, bias + 1);
  return (below * 2 + bias - n % 5) % 1009;
}

static void run(long n) {
  note("ninety-one", ninetyOne(100 - 11 * n));
  note("ackermann", ackermann(1, n) + ackermann(2, 3));
  note("winning", winning(n));
  note("choose", choose(n));
  note("ordered", ordered(n));
  note("lookup", lookup(n));
  long *parent = new long[n + 1];
  for (long v = 0; v <= n; ++v) parent[v] = v ? v - 1 : 0;
  note("root", root(parent, n));
  note("compressed", parent[n]);
  delete[] parent;
  note("modified", modified(n, 1));
}
