// With no memory to put nodes aside, destructors nest as they used to.
// deep: 0
#include "probe.h"
#include <new>
#include <vector>

void *operator new(std::size_t, const std::nothrow_t &) noexcept {
  return nullptr;
}

struct Tree {
  std::vector<Tree> children;
};

static void run(long n) {
  Tree tree;
  for (long i = 0; i < 3 * n; ++i) {
    Tree root;
    root.children.push_back(std::move(tree));
    tree = std::move(root);
  }
  note("children", long(tree.children.size()));
}
