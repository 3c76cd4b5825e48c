// Lists that are built only to be read.
// flags: --fuse
// heap: less
#include "probe.h"
#include <algorithm>

struct Cell { long head; Cell *tail; };

Cell *upto(long from, long to) {
  if (from > to) return nullptr; // empty
  return new Cell{from, upto(from + 1, to)};
}
Cell *append(const Cell *front, Cell *back) { return front ? new Cell{front->head, append(front->tail, back)} : back; }
Cell *odd(const Cell *c) {
  if (!c) return nullptr;
  if (c->head % 2 == 0) return odd(c->tail);
  return new Cell{c->head * 3, odd(c->tail)};
}

long sum(const Cell *c) { return c == nullptr ? 0 : c->head + sum(c->tail); }
long largest(const Cell *c) { return c ? std::max(c->head, largest(c->tail)) : -1; }
// Its parameters have the names of the builder's.
long position(long from, const Cell *c, long to) {
  if (!c) return -1;
  if (c->head == to) return from;
  return position(from + 1, c->tail, to);
}

// Nothing else calls these, and the cell that nobody reads has an effect.
static Cell *halves(long n) { if (n <= 0) return nullptr; return new Cell{n /= 2, halves(n - 1)}; }
static long count(const Cell *c) { return c ? 1 + count(c->tail) : 0; }

// In the builder's loop, this macro would name a parameter.
long to = 2;
#define LIMIT to
long below(const Cell *c) { return c ? (c->head < LIMIT) + below(c->tail) : 0; }

// These need the list itself.
long loud(const Cell *c) { return c ? (note("cell", c->head), 1 + loud(c->tail)) : 0; }
const Cell *find(const Cell *c, long key) { return !c || c->head == key ? c : find(c->tail, key); }
long pairs(const Cell *c) { return c && c->tail ? c->head * c->tail->head + pairs(c->tail) : 0; }

static void run(long n) {
  Cell *few = upto(1, n % 9);
  Cell *kept = upto(1, n);
  note("sum", sum(upto(1, n)) + sum(upto(n, 2 * n)));
  note("odd", sum(odd(kept)));
  note("largest", largest(append(kept, few)));
  note("position", position(10, upto(5, n), n - 1));
  note("beyond", position(0, append(few, kept), n));
  for (Cell *c = append(append(few, few), few); c; c = c->tail) note("joined", c->head);
  note("halves", count(halves(n)));
  note("below", below(upto(1, 5)));
  note("loud", loud(upto(1, 3)));
  note("found", find(upto(1, 3), 2)->tail->head);
  note("pairs", pairs(upto(1, 4)));
}
