// Tail calls whose callee can still see the caller's variables.
// std: c++11
// deep: 20000
#include "probe.h"

struct Trail { long step; const Trail *from; };

long walk(long n, const Trail *from) {
  const Trail here = {n, from};
  if (n > 0) return walk(n - 1, &here);
  long sum = 0;
  for (const Trail *t = &here; t; t = t->from) sum += t->step;
  return sum;
}

// The reference is to the caller's parameter, which a loop would overwrite.
long gap(long n, const long &previous) {
  note("gap", previous - n);
  return n <= 0 ? previous : gap(n - 1 - n % 2, n);
}

// Both references end up bound to temporaries of two different levels.
long lagged(long n, const long &older, const long &newer)
{
    if (n == 0)
        return older * 1000 + newer;
    return lagged(n - 1, newer, (older + newer) % 997);
}

// No `&` in sight: the array decays.
long pascal(long n, const long *above) {
  long row[3];
  row[0] = 1;
  for (int i = 1; i < 3; ++i) row[i] = (above[i - 1] + above[i]) % 1009;
  return n ? pascal(n - 1, row) : row[2];
}

static const long *watched;
static void watch(const long &value) { watched = &value; }

long throughGlobal(long n) {
  long mine = n * n;
  if (watched) note("watched", *watched);
  if (n == 0) {
    watched = nullptr;
    return mine;
  }
  watch(mine);
  return throughGlobal(n - 1);
}

struct Cursor {
  long position;
  const Cursor *origin;
  Cursor advanced() const { return Cursor{position + 1, this}; }

  // The object of the call is a temporary that points at this one.
  long seek(long goal) const {
    if (position < goal) return advanced().seek(goal);
    return origin && origin->origin ? origin->origin->position : -1;
  }
};

static void run(long n) {
  const long top[3] = {1, 0, 0};
  note("walk", walk(n, nullptr));
  note("last", gap(n, n + 5));
  note("lagged", lagged(n, 1, 2));
  note("pascal", pascal(n, top));
  note("global", throughGlobal(n));
  note("seek", Cursor{0, nullptr}.seek(n));
}
