// A body that moves keeps the attributes that say how it is compiled.
// deep: 50000
#include "probe.h"
#include <limits.h>

#ifdef __clang__
#define WRAPS __attribute__((no_sanitize("signed-integer-overflow")))
#else
#define WRAPS __attribute__((optimize("wrapv")))
#endif

int list(long n);
WRAPS int item(long n) {
  int inner = list(n);
  return inner + INT_MAX;
}
[[nodiscard]] __attribute__((noinline)) int list(long n) { return n ? item(n - 1) | 1 : 1; }

int plain(long n, int value);
WRAPS int wrapping(long n, int value) { return plain(n, value + INT_MAX); }
int plain(long n, int value) { return n ? wrapping(n - 1, value & 7) : value; }

struct Tree {
  int key;
  Tree *left, *right;
};
WRAPS Tree *chain(int size) {
  if (size == 0)
    return nullptr;
  return new Tree{size + INT_MAX, chain(size - 1), chain(0)};
}

static void run(long n) {
  note("list", list(n));
  note("plain", plain(n, 3));
  for (Tree *tree = chain(static_cast<int>(n)), *left; tree; tree = left) {
    note("key", tree->key);
    left = tree->left;
    delete tree;
  }
}
