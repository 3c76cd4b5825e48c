// Cells that depend on their finished tail, and functions with holes.
// heap: same
#include "probe.h"

struct Cell { long head; Cell *tail; };
struct Row { Cell *cells; long skip; Row *below; };
struct Counted {
  Counted(long v, Counted *n) : value(v), size(n ? n->size + 1 : 1), next(n) { note("made", size); }
  long value, size;
  Counted *next;
};

Cell *upto(long from, long to) { return from > to ? nullptr : new Cell{from, upto(from + 1, to)}; }

Cell *suffixMaxima(const Cell *c) {
  if (!c) return nullptr;
  note("down", c->head);
  Cell *rest = suffixMaxima(c->tail);
  long best = c->head % 11;
  if (rest && rest->head > best) best = rest->head;
  return new Cell{best, rest};
}

Counted *counted(const Cell *c, long offset) {
  return c ? new Counted(c->head + offset, counted(c->tail, offset + 1)) : nullptr;
}

Cell *keepOdd(Cell *end, const Cell *c) {
  if (!c) return end;
  if (c->head % 2 == 0) return keepOdd(end, c->tail);
  Cell *cell = new Cell{c->head, nullptr};
  cell->tail = keepOdd(end, c->tail);
  return cell;
}

Cell *gather(const Row *row) {
  if (!row) return new Cell{-1, nullptr};
  if (row->skip) return new Cell{0, gather(row->below)};
  return keepOdd(keepOdd(gather(row->below), row->cells), row->cells);
}

static void run(long n) {
  Cell *list = upto(1, n);
  for (Cell *c = suffixMaxima(list); c; c = c->tail) note("maximum", c->head);
  for (Counted *c = counted(list, 3); c; c = c->next) note("counted", c->value * c->size);
  Row *rows = nullptr;
  for (long i = 0; i < n; ++i) rows = new Row{upto(i, i + i % 4 - 1), i % 5 == 0, rows};
  for (Cell *c = gather(rows); c; c = c->tail) note("gathered", c->head);
}
