// Builders of trees keep their pending work in the unfinished nodes.
// heap: same
#include "probe.h"

struct Tree { long key; Tree *left, *right; };
struct Triple {
  Triple(Triple *a, long k, Triple *b, Triple *c) : key(k), first(a), second(b), third(c) {}
  long key;
  Triple *first, *second, *third;
};
template <class T> struct Box { T value; Box *left, *right; };

Tree *join(long key, Tree *left, Tree *right) { return new Tree{key, left, right}; }

Tree *scaled(const Tree *t, long factor) {
  if (t == nullptr)
    return nullptr;
  // Both halves first.
  Tree *left = scaled(t->left, factor);
  Tree *right = scaled(t->right, factor);
  return join(t->key * factor, left, right);
}

Tree *guarded(Tree *const t) {
  return new Tree{t->key, t->right ? guarded(t->right) : nullptr, t->left ? guarded(t->left) : nullptr};
}

Tree *comb(int depth) { if (depth <= 0) return nullptr; return new Tree{depth, comb(depth - 1), comb(depth > 2 ? 1 : 0)}; }

// Two variables wait, in a node of another type.
Triple *widened(const Tree *t, unsigned level) {
  if (!t) return level % 2 ? new Triple(nullptr, -1, nullptr, nullptr) : nullptr;
  return new Triple(widened(t->left, level + 1), t->key + level, widened(nullptr, level), widened(t->right, level + 2));
}

template <class T> Box<T> *boxed(const Tree *t) {
  if (!t) return nullptr;
  auto *box = new Box<T>{T(t->key), nullptr, nullptr};
  box->right = boxed<T>(t->right);
  box->left = boxed<T>(t->left);
  return box;
}

// An allocator of the class's own is called just as often.
struct Pooled {
  long key;
  Pooled *left, *right;
  static long made;
  static void *operator new(size_t size) { return ++made, malloc(size); }
  static void operator delete(void *block) { free(block); }
};
long Pooled::made = 0;
Pooled *pooled(const Tree *t) { return t ? new Pooled{t->key, pooled(t->left), pooled(t->right)} : nullptr; }

template <class Node> void show(const char *what, const Node *t) {
  for (; t; t = t->left && (t->left->left || t->left->right) ? t->left : t->right)
    note(what, t->key * 100 + (t->left ? t->left->key % 7 : 8) * 10 + (t->right ? t->right->key % 7 : 9));
}

static void run(long n) {
  Tree *tree = comb(int(n) + 1);
  show("comb", tree);
  show("scaled", scaled(tree, 3));
  show("guarded", guarded(tree));
  show("pooled", pooled(tree));
  note("made", Pooled::made);
  for (Triple *t = widened(tree, 0); t; t = t->first)
    note("widened", t->key * 10 + !t->second + (t->third ? t->third->key : 5));
  for (Box<double> *b = boxed<double>(tree); b; b = b->left) note("boxed", long(b->value) + !b->right);
}
