#include "Runtime.h"

namespace unrecurse::fuzz {

constexpr llvm::StringLiteral Trace = R"(#ifndef TRACE_H
#define TRACE_H
#ifndef __cplusplus
#define _POSIX_C_SOURCE 200809L
#endif
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RETURN_IF(test, ...) do { if (test) return __VA_ARGS__; } while (0)
#define LEAVE_IF(test) do { if (test) return; } while (0)
#define NOTE_PLACE(value) note(__func__, value)

#ifdef TRACE
#define LOG(value) note("log", value)
#define LOG_VALUE(value) note("log", value)
#define LOG_BLOCK(value) do { note("log", value); } while (0)
#define LOG_SCOPE(value) Scope logScope(value)
#define IF_TRACE(...) __VA_ARGS__
#else
#define LOG(value)
#define LOG_VALUE(value) ((void)0)
#define LOG_BLOCK(value) do { } while (0)
#define LOG_SCOPE(value)
#define IF_TRACE(...)
#endif

/* No frame is smaller than 32 bytes, so DEEP of them outgrow SMALL_STACK. */
enum { DEEP = 3000, SMALL_STACK = 64 << 10 };

typedef struct Pair { long first, second; } Pair;
typedef struct Frame { long value; const struct Frame *up; } Frame;
typedef struct Cell { long head; struct Cell *tail; } Cell;

static long cells[4], frames, total, ticks, fuel, events;
static bool isDeep, overflowed;
static unsigned long digest;

static inline void note(const char *what, long value) {
  if (++events > 2000000) /* A wrong loop must not fill the disk. */
    abort();
  if (isDeep)
    digest = digest * 1000003 + (unsigned long)(what[0] + 128 * what[1]) + 31 * (unsigned long)value;
  else
    printf("%s %ld\n", what, value);
}
static inline bool observed(long value) {
  note("asserted", value);
  return true;
}
static inline long mix(long a, long b) { return (a * 31 + b * 7 + 1) % 1009; }
static inline long larger(long a, long b) { return a > b ? a : b; }
static inline long smaller(long a, long b) { return a < b ? a : b; }
static inline long sumOf(Pair pair) { return mix(pair.first, pair.second); }
static inline bool spent(void) { return --fuel < 0; }
static inline long tick(long value) {
  note("tick", value);
  return mix(++ticks, value);
}
static inline long walk(const Frame *link) {
  long sum = 0;
  for (; link; link = link->up)
    sum = mix(sum, link->value);
  return sum;
}

static inline const Cell *upTo(long n) {
  static Cell pool[DEEP];
  Cell *list = NULL;
  for (long i = 0; i < n; ++i) {
    pool[i].head = i + 1;
    pool[i].tail = list;
    list = &pool[i];
  }
  return list;
}
static inline Cell *cons(long head, Cell *tail) {
  Cell *cell = (Cell *)malloc(sizeof *cell);
  cell->head = head;
  cell->tail = tail;
  return cell;
}
/* Looks like cons, but needs its tail to be finished. */
static inline Cell *consCounting(long head, Cell *tail) {
  return cons(tail ? head + tail->head : head, tail);
}
static inline void showAndFree(Cell *list) {
  while (list) {
    Cell *tail = list->tail;
    note("cell", list->head);
    free(list);
    list = tail;
  }
}

#ifdef __cplusplus
/* Can be neither copied nor moved. */
struct Scope {
  long id;
  explicit Scope(long number) : id(number) { note("open", id); }
  Scope(const Scope &) = delete;
  Scope &operator=(const Scope &) = delete;
  ~Scope() { note("shut", id); }
};
/* Has no default constructor or assignment. Moves are silent. */
struct Item {
  long id;
  bool holds = true;
  explicit Item(long number) : id(number) {}
  Item(const Item &from) : id(from.id) { note("copy", id); }
  Item(Item &&from) noexcept : id(from.id), holds(from.holds) { from.holds = false; }
  Item &operator=(const Item &) = delete;
  ~Item() {
    if (holds)
      note("drop", id);
  }
};
/* Can only be moved. */
struct Token {
  Item item;
  explicit Token(long number) : item(number) {}
  Token(Token &&) = default;
};
struct Range {
  Scope scope;
  long values[2];
  Range(long a, long b) : scope(a), values{a, b} {}
  long *begin() { return values; }
  long *end() { return values + 2; }
};
inline long idOf(long number) { return number; }
inline long idOf(const Item &item) { return item.id; }
inline long idOf(const Token &token) { return token.item.id; }

struct Node {
  long head;
  Node *tail;
  Node(long value, Node *rest) : head(value), tail(rest) {}
};
/* Looks like Node, but needs its tail to be finished. */
struct Measured {
  long head;
  Measured *tail;
  Measured(long value, Measured *rest) : head(rest ? value + rest->head : value), tail(rest) {}
};
struct Parcel { Item head; Parcel *tail; };
template <typename List> void show(List *list) {
  while (list) {
    List *tail = list->tail;
    note("cell", idOf(list->head));
    delete list;
    list = tail;
  }
}
struct Summed { long head, sum; Summed *tail; };
inline void show(Summed *list) {
  for (const Summed *cell = list; cell; cell = cell->tail)
    note("sum", cell->sum);
  show<Summed>(list);
}
#endif

#ifdef __cpp_exceptions
struct Fault {
  long id;
  explicit Fault(long number) : id(number) {}
};
struct Failure : Fault {
  explicit Failure(long number) : Fault(number) {}
};
inline long risk(long value) {
  if (tick(value) % 11 == 0)
    throw Fault(value);
  return value;
}
inline void noteException() {
  try {
    throw;
  } catch (const Failure &failure) {
    note("failure", failure.id);
  } catch (const Fault &fault) {
    note("fault", fault.id);
  } catch (long number) {
    note("thrown", number);
  }
}
#endif

static inline void sample(long deepest, void (*check)(long n, long seed)) {
  for (long seed = 0; seed < 10; ++seed) {
    long n = seed < 8 ? smaller(seed, deepest) : deepest;
    note("input", n);
    fuel = 150;
    check(n, seed * 5);
    note("globals", mix(mix(mix(cells[0], cells[1]), mix(cells[2], cells[3])), mix(frames, total)));
  }
}

/* Runs deep, and shows only a digest of the events. In place of a small stack,
   which would end the program, a band of marks lies where that stack would end. */
__attribute__((no_sanitize_address)) static inline void sampleDeep(void (*check)(long n, long seed)) {
  enum { MARKS = 2048, MARK = 0x5ca1ab1e };
  volatile long *band = (long *)((char *)__builtin_frame_address(0) - SMALL_STACK) - MARKS;
  for (int i = 0; i < MARKS; ++i)
    band[i] = MARK;
  digest = 0;
  events = 0;
  fuel = DEEP;
  isDeep = true;
  check(DEEP, 45);
  isDeep = false;
  for (int i = 0; i < MARKS; ++i)
    overflowed |= band[i] != MARK;
  events = 0;
  note("deep", (long)(digest % 1000000007));
}

#ifdef __cplusplus
extern "C" {
#endif
size_t __sanitizer_get_current_allocated_bytes(void);
/* An original may leak when it throws, so leaks are counted and compared. */
const char *__asan_default_options(void) {
  return "detect_leaks=0:detect_stack_use_after_return=1:hard_rss_limit_mb=2000:"
         "handle_sigill=1:malloc_context_size=8";
}
#ifdef __cplusplus
}
#endif

/* Runs one unit from a clean state, unless another one is wanted. */
static inline void unit(const char *wanted, const char *name, void (*run)(void)) {
  if (wanted && strcmp(wanted, name) != 0)
    return;
  printf("== %s\n", name);
  memset(cells, 0, sizeof cells);
  frames = total = ticks = events = 0;
  overflowed = false;
  size_t before = __sanitizer_get_current_allocated_bytes();
  run();
  printf("-- leaked %ld%s\n", (long)(__sanitizer_get_current_allocated_bytes() - before),
         overflowed ? " overflowed" : "");
  fflush(stdout);
}
#endif
)";

constexpr llvm::StringLiteral Owned = R"(#ifndef OWNED_H
#define OWNED_H
#include "trace.h"
#include <memory>

struct Owned {
  using Pointer = std::unique_ptr<Owned>;
  long head;
  Pointer tail;
  Owned(long value, Pointer rest) : head(value), tail(std::move(rest)) {}
  ~Owned() {
    while (tail)
      tail = std::move(tail->tail);
  }
};
inline Owned::Pointer own(long head, Owned::Pointer tail) {
  return Owned::Pointer(new Owned(head, std::move(tail)));
}
inline void show(const Owned::Pointer &list) {
  for (const Owned *cell = list.get(); cell; cell = cell->tail.get())
    note("cell", cell->head);
}
#endif
)";

constexpr llvm::StringLiteral Linked = R"(#ifndef LINKED_H
#define LINKED_H
#include "trace.h"

typedef struct Tree { long key; struct Tree *left, *right, *middle; } Tree;
typedef struct Row { const Cell *cells; const struct Row *below; } Row;

/* The last input of a unit is a single path, so that it goes deep. */
static inline bool isPath(long seed) { return seed == 45; }
static inline long scatter(long a, long b) { return mix(a * a + b, mix(b, a) * (a + 3)); }

static inline const Tree *treeOf(long n, long seed, long arity) {
  static Tree pool[DEEP];
  Tree *root = NULL;
  Tree **slot = &root;
  long depth = 0;
  for (long i = 0; i < n; ++i) {
    if (!isPath(seed)) {
      slot = &root;
      depth = 0;
    }
    for (; *slot; ++depth) {
      long way = scatter(isPath(seed) ? 1 : i, seed + depth) % arity;
      slot = way == 0 ? &(*slot)->left : way == 1 ? &(*slot)->right : &(*slot)->middle;
    }
    Tree leaf = {i + 1, NULL, NULL, NULL};
    pool[i] = leaf;
    *slot = &pool[i];
  }
  return root;
}
/* Each row has up to three cells of its own. */
static inline const Row *rowsOf(long n, long seed) {
  static Row rows[DEEP];
  static Cell pool[DEEP][3];
  for (long i = 0; i < n; ++i) {
    Cell *list = NULL;
    for (long j = scatter(i, seed) % 4; j-- > 0; list = &pool[i][j]) {
      pool[i][j].head = 3 * i + j;
      pool[i][j].tail = list;
    }
    rows[i].cells = list;
    rows[i].below = i + 1 < n ? &rows[i + 1] : NULL;
  }
  return n ? rows : NULL;
}
/* Whether node i of a forest takes the newest root as its child in this slot. */
static inline bool adopts(long i, long seed, long slot, long arity) {
  if (arity == 1 || isPath(seed))
    return slot == scatter(i, seed) % arity;
  return scatter(i, seed) % 5 > 1 && scatter(i + slot + 1, seed + slot) % 5 > 0;
}

/* A tree of n nodes in pre-order, with -1 for each null link. */
static inline const long *tokensOf(long n, long seed, long arity) {
  static long tokens[3 * DEEP + 1];
  for (long i = 0, open = 1; open > 0; ++i) {
    bool isNode = n > 0 && (open == 1 || scatter(i, seed) % (isPath(seed) ? 9 : 2) > 0);
    tokens[i] = isNode ? --n % 20 : -1;
    open += isNode ? arity - 1 : -1;
  }
  return tokens;
}
/* Fails now and then, except in a deep run. */
static inline void *scarceMalloc(size_t size) {
  return tick(0) % 23 == 0 && !isDeep ? NULL : malloc(size);
}
/* A long holds one of these, but not two. */
#define HEAVY (__LONG_MAX__ / 4 * 3)

typedef struct Fork { long key; struct Fork *left, *right; } Fork;
static inline Fork *forkOf(long key, Fork *left, Fork *right) {
  Fork *made = (Fork *)malloc(sizeof *made);
  made->key = key;
  made->left = left;
  made->right = right;
  return made;
}
static inline void showForks(Fork *root, void (*release)(void *)) {
  static Fork *pending[2 * DEEP];
  pending[0] = root;
  for (int count = 1; count > 0;) {
    Fork *node = pending[--count];
    note("node", node ? node->key : -1);
    if (!node)
      continue;
    pending[count++] = node->left;
    pending[count++] = node->right;
    release(node);
  }
}
#ifdef __cplusplus
/* Leaks the owner of a deep tree, whose destructor may still be recursive. */
template <typename Owner> struct Spare {
  Owner &owner;
  ~Spare() {
    if (isDeep)
      new Owner(static_cast<Owner &&>(owner));
  }
};
inline void deleteFork(void *node) { delete static_cast<Fork *>(node); }
#endif

static inline void noteList(const Cell *list) {
  for (; list; list = list->tail)
    note("cell", list->head);
}
#endif
)";

llvm::ArrayRef<RuntimeHeader> runtimeHeaders() {
  static const RuntimeHeader Headers[] = {
      {"trace.h", Trace}, {"owned.h", Owned}, {"linked.h", Linked}};
  return Headers;
}

} // namespace unrecurse::fuzz
