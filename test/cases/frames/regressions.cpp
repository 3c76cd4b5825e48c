// Faults that the random tester once found.
// std: c++14
// deep: 20000
#include "probe.h"
#include <utility>

// Before C++17 a temporary must be built where it stays, as Scope cannot move.
template <class Number> Number dependentTemporary(Number n) {
  if (n == 0) return 0;
  Number below = (Scope(n), dependentTemporary(n - 1));
  note("below", below);
  return Scope(below).id + dependentTemporary(Number(0)) + 1;
}

// Only the first `=` of a parameter begins its default argument.
static long limit = 3;
long equalsInDefault(long n, bool exact = limit == 3, long bound = limit >= 2 ? '=' : 0);
long defaultPartner(long n, bool low = limit <= 3, const char *label = "a=b") {
  if (n == 0) return low;
  long below = equalsInDefault(n - 1);
  note(label, below);
  return below + 1;
}
long equalsInDefault(long n, bool exact, long bound) {
  if (n == 0) return bound;
  long below = n % 2 ? defaultPartner(n - 1) : equalsInDefault(n - 1, false);
  note("exact", exact);
  return below + bound;
}

// What is left of the assignment after the call is `x = x`.
long assignsItself(long n) {
  if (n == 0) return 0;
  long x = 3 * n;
  x = (assignsItself(n - 1), x);
  note("x", x);
  return x;
}

// The whole temporary lives until the call returns, not just the member.
struct Parcel {
  explicit Parcel(long id) : content(id), wrapping(-id) {}
  Item content;
  Scope wrapping;
};
long memberOfTemporary(const Item &item, long n) {
  if (n == 0) return item.id;
  long below = memberOfTemporary(Parcel(n).content, n - 1);
  note("item", item.id);
  return below + item.id;
}

// The break ends `inner`, which needs no frame, before `outer`, which is in one.
long breakPastTwoLocals(long n) {
  if (n == 0) return 0;
  long sum = 0;
  for (long turn = 0; turn < 3; ++turn) {
    Scope outer(10 * n + turn);
    sum += breakPastTwoLocals(turn == 0 ? n - 1 : 0) + 1;
    {
      Scope inner(-turn);
      if (turn == n % 3) break;
    }
    note("turn", turn);
  }
  return sum;
}

// The only use of `turns` is in a condition that is never reached.
long neverTested(long n) {
  if (n == 0) return 1;
  long below = neverTested(n - 1);
  long turns = 0;
  do {
    break;
  } while (++turns < neverTested(0));
  return below % 7 + n;
}

// The return must leave more than the switch.
long returnsFromSwitch(long n) {
  long seen = n;
  if (n > 0) {
    switch (n == 1 ? 1 : 0) {
    case 0:
      seen += returnsFromSwitch(n - 1) % 7;
      break;
    case 1:
      return 100;
    }
  }
  note("fell out", seen);
  return seen + 1;
}

// Braces read the first result before the second call changes it.
struct Two { long first, second; };
long counter = 0;
long &bumped(long n) {
  if (n == 0) return ++counter;
  Two both{bumped(n - 1), bumped(0)};
  note("bumped", both.second - both.first);
  return counter;
}

// Both arms are members of temporaries.
template <class T> struct Halves {
  Two of(long n) {
    if (n == 0) return Two{1, 2};
    long part = 1 + (n % 2 ? of(n - 1).second : Halves().of(n - 1).first);
    return Two{part % 7, n};
  }
};

// Once the calls are gone, nothing reads `spare`.
long onlySet(long n, long spare) {
  if (n == 0) return 1;
  spare = n;
  return onlySet(n - 1, spare);
}

long onlyAddedTo(long n, long spare, long count) {
  if (n == 0) return 1;
  spare += n, ++count;
  return onlyAddedTo(n - 1, spare, count) % 5 + n;
}
long onlyRebound(long n, long &spare) {
  if (n == 0) return 1;
  return n % 2 ? onlyRebound(n - 1, spare) : onlyRebound(n - 1, counter) % 5 + 1;
}

// What stands right of a comma is evaluated once, and before the next operand.
long afterComma(long n) {
  if (n == 0) return ++counter;
  Two ticks{(afterComma(n - 1), ++counter * 2), afterComma(0)};
  Two reads{(afterComma(0), (afterComma(0), counter)), afterComma(0)};
  note("ticks", ticks.second - ticks.first);
  note("reads", reads.second - reads.first);
  return counter;
}

static void run(long n) {
  note("comma", afterComma(n));
  note("counter", bumped(n));
  note("halves", Halves<int>().of(n).first);
  note("only set", onlySet(n, 0));
  note("only added to", onlyAddedTo(n, 0, 0));
  note("only rebound", onlyRebound(n, counter));
  note("switch", returnsFromSwitch(n));
  note("never tested", neverTested(n));
  note("dependent", dependentTemporary(n));
  note("default", equalsInDefault(n));
  note("assigned", assignsItself(n));
  const long member = memberOfTemporary(Item(1), n);
  note("member", member);
  note("break", breakPastTwoLocals(n));
}
