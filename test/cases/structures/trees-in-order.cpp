// Builders that could tell in which order their nodes are finished.
#include "probe.h"

struct Tree { long key; Tree *left, *right; };

long serial = 0;
Tree *numbered(const Tree *t) { return t ? new Tree{++serial, numbered(t->left), numbered(t->right)} : nullptr; }

Tree *counted(const Tree *t, long &next) {
  return t ? new Tree{next++, counted(t->left, next), counted(t->right, next)} : nullptr;
}

// A deeper call reads the link that its parent has just filled.
Tree *aware(const Tree *t, const Tree *parent) {
  if (!t) return nullptr;
  Tree *node = new Tree{parent && parent->left ? parent->left->key + 1 : 0, nullptr, nullptr};
  node->left = aware(t->left, node);
  node->right = aware(t->right, node);
  return node;
}

// The first exception must be that of the leftmost node.
Tree *checked(const Tree *t) {
  if (!t) return nullptr;
  if (t->key < 0) throw t->key;
  return new Tree{t->key, checked(t->left), checked(t->right)};
}

static void show(const Tree *t) {
  for (; t; t = t->left) note("key", t->key * 1000 + (t->right ? t->right->key : 0));
}

static void run(long n) {
  Tree *tree = nullptr;
  for (long i = 0; i <= n; ++i) tree = new Tree{i, tree, new Tree{-1 - i, nullptr, nullptr}};
  long next = 0;
  show(numbered(tree));
  show(counted(tree, next));
  show(aware(tree, nullptr));
  try {
    checked(tree);
  } catch (long key) {
    note("refused", key);
  }
}
