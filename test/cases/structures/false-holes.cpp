// Builders that look at their last argument, or drop it, have no hole.
#include "probe.h"

struct Cell { long head; Cell *tail; };
struct Row { Cell *cells; Row *below; };
struct Tree { long key; Tree *left, *right; };

Cell *untilZero(const Cell *c, Cell *end) {
  if (!c) return end;
  if (c->head == 0) return nullptr;
  return new Cell{c->head, untilZero(c->tail, end)};
}
Cell *dropping(const Row *r) { return r ? untilZero(r->cells, dropping(r->below)) : nullptr; }

Cell *peeking(const Cell *c, Cell *end) { return c ? new Cell{c->head + !end, peeking(c->tail, end)} : end; }
Cell *peeked(const Row *r) { return r ? peeking(r->cells, peeked(r->below)) : nullptr; }

Cell *noisy(const Cell *c, Cell *end) { return c ? (note("copy", c->head), new Cell{c->head, noisy(c->tail, end)}) : end; }
Cell *heard(const Row *r) { return r ? noisy(r->cells, heard(r->below)) : nullptr; }

// Frames for the inner call only.
Cell *leaves(const Tree *t, Cell *end) {
  if (!t) return end;
  return leaves(t->left, new Cell{t->key, leaves(t->right, end)});
}

// Only some calls make a cell, so none can be allocated ahead.
Cell *rising(const Cell *c) {
  if (!c) return nullptr;
  Cell *rest = rising(c->tail);
  return rest && rest->head <= c->head ? rest : new Cell{c->head, rest};
}

static void show(const char *what, const Cell *c) {
  for (; c; c = c->tail) note(what, c->head);
}

static void run(long n) {
  Row *rows = nullptr;
  Tree *tree = nullptr;
  for (long i = 0; i < n; ++i) {
    rows = new Row{new Cell{i + 1, new Cell{i % 13 - 5, nullptr}}, rows};
    tree = i % 2 ? new Tree{i, tree, nullptr} : new Tree{i, nullptr, tree};
  }
  show("dropping", dropping(rows));
  show("peeked", peeked(rows));
  show("heard", heard(rows));
  show("leaves", leaves(tree, nullptr));
  show("rising", rising(leaves(tree, nullptr)));
}
