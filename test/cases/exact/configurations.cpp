// Code that only the other configuration compiles.
// also: -DTRACE -DNDEBUG
// deep: 20000
#include "probe.h"
#include <assert.h>

#ifdef TRACE
#define LOG(what, value) note(what, value)
#define LOG_LEAVE note("leave", n);
#define BUMP(counter) ++(counter)
static void trace(long value) { note("trace", value); }
static long traced;
#else
#define LOG(what, value)
#define LOG_LEAVE
#define BUMP(counter) ((void)0)
static void trace(long) {}
static long traced;
#endif

void blockAfterCall(long n) {
  if (n == 0) return;
  blockAfterCall(n - 1);
#ifdef TRACE
  note("after", n);
#endif
}

long blockReadsResult(long n) {
  if (n == 0) return 0;
  long rest = blockReadsResult(n - 1);
#ifdef TRACE
  note("rest", rest);
#endif
  return rest + n;
}

void blockChangesParameter(long n, long indent) {
  if (n == 0) return;
#ifdef TRACE
  indent += 2;
#endif
  blockChangesParameter(n - 1, indent);
  note("close", indent + n);
}

void blockDeclaresAfterCall(long n) {
  if (n == 0) return;
  if (n % 2) {
    blockDeclaresAfterCall(n - 1);
#ifdef TRACE
    Scope scope(n);
#endif
  } else {
    blockDeclaresAfterCall(n - 1);
  }
  note("end", n);
}

void macroAfterCall(long n) {
  if (n == 0) return;
  macroAfterCall(n - 1);
  LOG("after", n);
}

void macroWithoutSemicolon(long n) {
  if (n == 0) return;
  Scope scope(n);
  macroWithoutSemicolon(n - 1);
  LOG_LEAVE
}

long macroWrites(long n) {
  if (n == 0) return 0;
  BUMP(traced);
  long rest = macroWrites(n - 1);
  return rest + traced;
}

static long peek(long value) {
  trace(value);
  return value;
}
long helperHasTwoDefinitions(long n) {
  if (n == 0) return 0;
  long rest = helperHasTwoDefinitions(n - 1);
  return rest + peek(n);
}

struct Cell {
  long length;
  Cell *next;
  Cell(long count, Cell *rest) : length(count), next(rest) {
    assert(count == (rest ? rest->length + 1 : 1));
  }
  void print() const {
    LOG("cell", length);
    assert(length > 0);
    if (next) next->print();
  }
};
Cell *constructorAsserts(long n) { return n ? new Cell(n, constructorAsserts(n - 1)) : nullptr; }

long onlyAsserted(long n, long limit) {
  assert(n <= limit);
  return n ? 1 + onlyAsserted(n - 1, limit) : 0;
}

struct Timer {
  long id;
#ifdef TRACE
  ~Timer() { note("timer", id); }
#endif
};
void destructorElsewhere(long n) {
  if (n == 0) return;
  Timer timer{n};
  note("start", timer.id);
  destructorElsewhere(n - 1);
}

#ifdef TRACE
typedef double Number;
#else
typedef long Number;
#endif
Number otherType(long n) { return n ? Number(n) / 3 + otherType(n - 1) : 0; }

static void run(long n) {
  blockAfterCall(n);
  note("result", blockReadsResult(n));
  blockChangesParameter(n, 0);
  blockDeclaresAfterCall(n);
  macroAfterCall(n);
  macroWithoutSemicolon(n);
  note("writes", macroWrites(n));
  note("helper", helperHasTwoDefinitions(n));
  Cell *list = constructorAsserts(n);
  if (list) list->print();
  while (Cell *done = list) {
    list = list->next;
    delete done;
  }
  note("asserted", onlyAsserted(n, n));
  destructorElsewhere(n);
  note("type", (long)(otherType(n) * 3));
}
