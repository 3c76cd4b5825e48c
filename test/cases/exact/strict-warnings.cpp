// The new code is C++11, and is free of the warnings that the original is free of.
// also: -std=c++11
// warnings: -Wshadow -Weffc++ -Wswitch-default -Wswitch-enum -Wpedantic -Wconversion -Wsign-conversion -Wold-style-cast -Wuseless-cast -Wcast-qual -Wcast-align -Wredundant-decls -Wduplicated-branches -Wlogical-op -Wundef -Wunused-macros -Wnoexcept -Wsuggest-override -Wnon-virtual-dtor -Wextra-semi -Wimplicit-fallthrough
// deep: 50000
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wold-style-cast"
#include "probe.h"
#pragma GCC diagnostic pop
#include <cassert>
#include <vector>

long frames, result, step;
struct Tree {
  long key;
  Tree *left, *right;
};

Tree *chain(long size) {
  if (size == 0)
    return nullptr;
  return new Tree{size, chain(size - 1), chain(size % 2 * 0)};
}
#define KEY(node) (node)->key
Tree *copy(const Tree *tree) {
  if (!tree)
    return nullptr;
  return new Tree{KEY(tree), copy(tree->left), copy(tree->right)};
}
void consume(Tree *tree) {
  if (!tree)
    return;
  consume(tree->left);
  consume(tree->right);
  delete tree;
}

long lastKey(const Tree &tree) {
  assert(tree.key > 0);
  if (!tree.left)
    return tree.key;
  return lastKey(*tree.left);
}

long guarded(long n) {
  if (n == 0)
    return 0;
  Scope scope(n);
  auto twice = [&] { return 2 * n; };
  long below = guarded(n - 1);
  return (below + twice()) % 1009;
}

long buffered(long n) {
  char text[200];
  snprintf(text, sizeof text, "%ld", n);
  long below = n ? buffered(n - 1) : 0;
  note(text, below);
  return below + 1;
}

long sameNames(long n) {
  if (n <= 0) {
    long count = n + 1;
    return count;
  }
  long count = sameNames(n - 1);
  long other = sameNames(-1 - n % 2);
  note("count", count);
  return (count + other) % 1009;
}

long size(const std::vector<std::vector<unsigned>> &children, unsigned node) {
  long count = 1;
  for (unsigned child : children[node])
    count += size(children, child);
  note("size", count);
  return count;
}

struct Base {
  long call = 0, machine = 0, frame = 0;
};
struct Parser : Base {
  long sum(long n) {
    long total = 0;
    for (long i = 0; i < 2 && n > 0; ++i)
      total += term(i ? 0 : n - 1);
    return total % 1009;
  }
  long term(long n) {
    Scope scope(n);
    return sum(n) + 1;
  }
};

static void run(long n) {
  Tree *tree = chain(n + 1), *twin = copy(tree);
  note("last", lastKey(*twin));
  consume(tree);
  consume(twin);
  note("guarded", guarded(n));
  note("buffered", buffered(n));
  note("same", sameNames(n));
  std::vector<std::vector<unsigned>> children(static_cast<unsigned>(n + 1));
  for (unsigned i = 0; i < n; ++i)
    children[i].push_back(i + 1);
  note("all", size(children, 0));
  note("sum", Parser().sum(n));
}
