// Something small still happens after the call, or in passing its arguments.
// deep: 20000
#include "probe.h"

// The loop goes on after the call.
void inLoop(long n) {
  for (int turn = 0; turn < 2; ++turn) {
    note("turn", n * 2 + turn);
    if (turn == 0 && n > 0)
      inLoop(n - 1);
  }
}

void fallsThrough(long n) {
  switch (n > 0 ? 1 : 0) {
  case 1:
    fallsThrough(n - 1);
    [[fallthrough]];
  default:
    note("fell", n);
  }
}

// `&&` turns the result into 0 or 1.
int normalised(long n) {
  if (n == 0) return 42;
  return n > 0 && normalised(n - 1);
}

// The other arm makes the whole conditional a float.
long rounded(long n) {
  if (n == 0) return 16777217;
  return n < 0 ? 1.0f : rounded(n - 1);
}

long comma(long n) { return n == 0 ? 0 : (comma(n - 1), n); }

// The handlers of all levels are still waiting.
long handled(long n) try {
  if (n == 0) throw 3L;
  return handled(n - 1);
} catch (long left) {
  if (left > 0 && n < 3) throw left - 1;
  return n * 10 + left;
}

// The two references trade places; their targets must not.
void alternate(long n, long &mine, long &theirs)
{
    if (n == 0)
        return;
    mine += n;
    alternate(n - 1, theirs, mine);
}

// The inner `n` hides the parameter that a loop would assign.
long shadowed(long n, long sum) {
  if (n == 0) return sum;
  const long next = n - 1;
  {
    long n = next % 4;
    return shadowed(next, sum + n);
  }
}

static void run(long n) {
  inLoop(n);
  fallsThrough(n);
  note("normalised", normalised(n));
  note("rounded", rounded(n));
  note("comma", comma(n));
  note("handled", handled(n + 3));
  long a = 0, b = 0;
  alternate(n, a, b);
  note("a", a);
  note("b", b);
  note("shadowed", shadowed(n, 0));
}
