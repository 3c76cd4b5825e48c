// A builder's loop in place of its call, and builders that must stay calls.
// heap: same
#include "probe.h"

struct Cell { long head; Cell *tail; };
struct Row { Cell *cells; long skip; Row *below; };

long result = 100, scale = 3;

Cell *append(const Cell *front, Cell *back) {
  if (!front) return back;
  return new Cell{front->head, append(front->tail, back)};
}
Cell *above(long limit, const Cell *row, Cell *back) {
  if (!row) return back;
  const long head = row->head;
  if (head <= limit) return above(limit + 1, row->tail, back);
  return new Cell{head, above(limit, row->tail, back)};
}
Cell *shifted(const Cell *c, Cell *back) {
  return c ? new Cell{c->head + result, shifted(c->tail, back)} : back;
}
Cell *scaled(const Cell *c, Cell *back) {
  return c ? new Cell{c->head * scale, scaled(c->tail, back)} : back;
}
static Cell *onlyUsedOnce(const Cell *c, Cell *back) {
  return c ? new Cell{-c->head, onlyUsedOnce(c->tail, back)} : back;
}

Cell *twice(const Row *row) {
  if (!row) return nullptr;
  return append(row->cells, append(row->cells, twice(row->below)));
}
// The builder's `row` is another one.
Cell *filtered(const Row *row) {
  if (!row) return nullptr;
  switch (row->skip) {
  case 0:
    return filtered(row->below);
  case 1:
    return above(row->skip, row->cells, filtered(row->below));
  default:
    return new Cell{row->skip, append(row->cells, filtered(row->below))};
  }
}
// The loop's own `result`, and the parameter `scale`, would hide the globals.
Cell *allShifted(const Row *row) {
  return row ? shifted(row->cells, allShifted(row->below)) : nullptr;
}
Cell *allScaled(const Row *row, long scale) {
  return row && scale ? scaled(row->cells, allScaled(row->below, scale)) : nullptr;
}
// Without its call, the builder would draw a warning.
Cell *allNegated(const Row *row) {
  return row ? onlyUsedOnce(row->cells, allNegated(row->below)) : nullptr;
}

static void consume(const char *what, Cell *list) {
  while (Cell *first = list) {
    note(what, first->head);
    list = first->tail;
    delete first;
  }
}

static void run(long n) {
  Cell three{3, nullptr}, two{2, &three}, one{1, &two};
  Cell *const lists[] = {&one, nullptr, &two, &three};
  Row *rows = nullptr;
  for (long i = 0; i < n; ++i) rows = new Row{lists[i % 4], i % 3, rows};
  consume("twice", twice(rows));
  consume("filtered", filtered(rows));
  consume("shifted", allShifted(rows));
  consume("scaled", allScaled(rows, 7));
  consume("negated", allNegated(rows));
  while (Row *first = rows) {
    rows = first->below;
    delete first;
  }
}
