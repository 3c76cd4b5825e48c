// Calls in the header and the body of each statement, and jumps across them.
// deep: 20000
#include "probe.h"
#include <initializer_list>

// The first call of each function goes deep; those with a negative argument return at once.
long forHeader(long n) {
  if (n <= 0) return -n;
  long sum = 0;
  for (long i = forHeader(n - 1) % 3; i < forHeader(-5); i += forHeader(-1)) {
    if (i == 2) continue; // still runs the call in the increment
    sum += i;
  }
  return sum + n % 2;
}

long whileHeader(long n)
{
    if (n <= 0)
        return -n;
    long next = n - 1, turns = 0;
    while (long got = whileHeader(next))
    {
        note("got", got);
        next = turns++ < 1 ? -2 : 0;
    }
    do
    {
        if (++turns % 2)
            continue;
        note("even", turns);
    } while (whileHeader(-turns) < 4);
    return turns + n % 3;
}

long nested(long n) {
  if (n <= 0) return 1;
  long found = 0;
  for (int row = 0; row < 3; ++row) {
    for (int column : {0, 1, 2}) {
      if (column > row) break;
      found += nested(row == 1 && column == 0 ? n - 1 : 0);
      if (found % 7 == 0) goto done; /* out of both */
    }
    note("row", row);
  }
  found += 2;
done:
  return found % 100;
}

long dispatch(long n) {
  if (n <= 0) return -n;
  long value = 0;
  switch (long kind = dispatch(n - 1); kind % 5) {
    case 0:
      value += dispatch(-1);
      [[fallthrough]];
    default:
      value += kind + dispatch(-2);
      break;
    case 3: {
      Scope scope(n);
      if (dispatch(-n) % 2) break;
      value = 5;
    }
      [[fallthrough]];
    case 4:
      return value + dispatch(-1);
  }
  return value % 50;
}

// A jump backwards ends the lifetime of `attempt`.
long retry(long n) {
  if (n <= 0) return 0;
  long tries = 0, got;
again:
  Scope attempt(n * 10 + tries);
  got = retry(tries == 1 ? n - 1 : 0);
  if (++tries < 2) goto again;
  return got + tries;
}

// Case labels inside a loop.
long duff(long n) {
  if (n <= 0) return 1;
  long rounds = 2, sum = 0;
  switch (n % 2) {
    do {
      [[fallthrough]];
    case 0:
      sum += duff(0);
      [[fallthrough]];
    case 1:
      sum += duff(rounds == 1 ? n - 1 : 0);
    } while (--rounds > 0);
  }
  return sum % 1009;
}

long ladder(long n) {
  if (n <= 0)
    return -n;
  else if (auto below = ladder(n - 1); below % 3 == 0)
    return below + 1;
  else if (long other = ladder(-(below % 2)))
    return below + other; // both are in scope
  else
    for (;;)
      if (ladder(-++other) > 1) return (below + other) % 60;
}

static void run(long n) {
  note("for", forHeader(n));
  note("while", whileHeader(n));
  note("nested", nested(n));
  note("switch", dispatch(n));
  note("retry", retry(n));
  note("duff", duff(n));
  note("ladder", ladder(n));
}
