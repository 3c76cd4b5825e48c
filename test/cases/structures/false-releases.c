/* Functions that do more than free, or less. */
// flags: --assume=distinct-nodes
#include "probe.h"

typedef struct tree { long key; char *name; struct tree *left, *right; } tree;

static void drop_names(tree *t) {
  if (!t) return;
  drop_names(t->left);
  drop_names(t->right);
  free(t->name);
}

static void drop_loudly(tree *t) {
  if (!t) return;
  drop_loudly(t->left);
  drop_loudly(t->right);
  note("free", t->key);
  free(t);
}

/* Odd nodes do not own their right side. */
static void drop_owned(tree *t) {
  if (!t) return;
  drop_owned(t->left);
  if (t->key % 2 == 0) drop_owned(t->right);
  free(t);
}

static tree *make(long key, tree *left, tree *right) {
  tree *t = calloc(1, sizeof *t);
  t->key = key, t->left = left, t->right = right;
  return t;
}

static void run(long n) {
  tree *shared = make(-2, NULL, NULL), *first = NULL, *second = NULL;
  for (long i = 0; i < n; i++) {
    first = make(i, first, make(-i, NULL, NULL));
    second = make(i, second, i % 2 ? shared : NULL);
  }
  drop_names(first);
  drop_loudly(first);
  drop_owned(second);
  note("shared", shared->key);
  free(shared);
}
