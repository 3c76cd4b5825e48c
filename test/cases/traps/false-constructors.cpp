// The result goes into a node, but whatever takes it does more than store it.
// deep: 20000
#include "probe.h"

struct Cell { long head; Cell *tail; };

// Named like the usual helper; merges equal neighbours.
static Cell *cons(long head, Cell *tail) {
  return tail && tail->head == head ? tail : new Cell{head, tail};
}
Cell *runs(long n) { return n == 0 ? nullptr : cons(n / 3, runs(n - 1)); }

struct Twoway {
  Twoway(long v, Twoway *n) : value(v), next(n) {
    if (next) next->previous = this;
  }
  long value;
  Twoway *next, *previous = nullptr;
};
Twoway *twoway(long n) {
  if (n == 0) return nullptr;
  return new Twoway(n, twoway(n - 1));
}

// The effect is in a default member initialiser.
static long serials;
struct Stamped {
  explicit Stamped(Stamped *n) : next(n) {}
  Stamped *next;
  long serial = ++serials;
};
Stamped *stamped(long n) { return n ? new Stamped(stamped(n - 1)) : nullptr; }

// A const link cannot be filled later.
struct Frozen { const long value; const Frozen *const next; };
const Frozen *frozen(long n)
{
    if (n == 0)
        return nullptr;
    return new Frozen{n, frozen(n - 1)};
}

// Braces run from left to right: the payload is copied after the call.
struct Parcel { Parcel *next; Item item; };
Parcel *parcels(long n) {
  if (n == 0) return nullptr;
  const Item sample(n);
  return new Parcel{parcels(n - 1), sample};
}

// Its own allocator shows in which order the nodes are made.
struct Pooled {
  long value;
  Pooled *next;
  static long made;
  static void *operator new(size_t size) { return ++made, malloc(size); }
  static void operator delete(void *block) { free(block); }
};
long Pooled::made;
Pooled *pooled(long n) {
  note("made", Pooled::made);
  if (n == 0) return nullptr;
  Pooled *rest = pooled(n - 1);
  return new Pooled{n, rest};
}

// The result is stored twice.
struct Fork { Fork *left, *right; };
Fork *diamonds(long n) {
  if (!n) return nullptr;
  Fork *below = diamonds(n - 1);
  return new Fork{below, below};
}

static void run(long n) {
  for (Cell *c = runs(n); c; c = c->tail) note("run", c->head);
  for (Twoway *t = twoway(n); t; t = t->next) note("previous", t->previous ? t->previous->value : -1);
  for (Stamped *s = stamped(n); s; s = s->next) note("serial", s->serial);
  for (const Frozen *f = frozen(n); f; f = f->next) note("frozen", f->value);
  for (Parcel *p = parcels(n); p; p = p->next) note("parcel", p->item.id);
  for (Pooled *p = pooled(n); p; p = p->next) note("pooled", p->value);
  for (Fork *f = diamonds(n); f; f = f->right) note("same", f->left == f->right);
}
