// Tail calls under every kind of statement, with arguments that read each other.
// std: c++11
// deep: 50000
// heap: same
#include "probe.h"

struct Link { long key; Link *next; };

// All three parameters change at once, and each new value reads an old one.
unsigned long fibonacci(long n, unsigned long a = 0, unsigned long b = 1) {
  return n == 0 ? a : fibonacci(n - 1, b, a + b);
}

long rotate(const long turns, const long x, const long y, const long z)
{
    if (turns <= 0)
        return x * 100 + y * 10 + z;   // as three digits
    else
        return (rotate(turns - 1, y, z, x));
}

/// Falls off the end after the call.
void announce(const Link *link) {
	if (link != nullptr) {
		note("key", link->key);
		announce(link->next); /* and the rest */
	}
}

bool contains(const Link *link, long key) {
  return link && (link->key == key || contains(link->next, key));
}

long steer(long fuel, int gear, long distance) {
  if (fuel == 0) return distance;
  switch (gear) {
  case 0:
    return steer(fuel - 1, 1, distance);
  case 1: // cruising
  case 2:
    if (fuel % 5 == 0)
      break;
    return steer(fuel - 1, gear + 1, distance + gear);
  default:
    return steer(fuel - 1, 0, distance - 1);
  }
  note("stall", fuel);
  return steer(fuel - 1, 0, distance);
}

// A plain `continue` in place of the call would go on with the wrong loop.
long descend(long n, long steps) {
  for (long divisor = 4; divisor > 0; --divisor) {
    long tries = 2;
    while (tries-- > 0)
      if (n > 0 && (n + tries) % divisor == 0)
        return descend(n - 1, steps + divisor);
  }
  return steps;
}

// The reference is bound anew by each call; nothing is assigned through it.
Link &last(Link &link) { return link.next ? last(*link.next) : link; }

// The call leaves `stride` out, so it goes back to its default.
void countdown(long n, long stride = 1) {
  if (n < 0) return;
  note("at", n);
  if (n % 2) {
    countdown(n - stride);
    return;
  }
  return countdown(n - stride, 3);
}

static void run(long n) {
  Link *list = new Link{-1, nullptr};
  for (long i = 0; i < n; ++i) list = new Link{i, list};
  note("fibonacci", long(fibonacci(n)));
  note("rotate", rotate(n, 1, 2, 3));
  announce(list);
  note("found", contains(list, 0));
  note("missing", contains(list, -2));
  note("steer", steer(n, 0, 0));
  note("descend", descend(n, 0));
  last(*list).key = 7;
  announce(list);
  countdown(n, 2);
}
