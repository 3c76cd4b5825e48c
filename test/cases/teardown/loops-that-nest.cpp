// A loop in a destructor does not make it flat: these still get a rewrite.
// deep: 200000
#include "probe.h"
#include <memory>
#include <vector>

struct Resets {
  long id = 0;
  std::unique_ptr<Resets> next;
  ~Resets() {
    while (next)
      next.reset();
  }
};

struct Deletes {
  long id = 0;
  std::vector<Deletes *> children;
  ~Deletes() {
    for (Deletes *&child : children) {
      delete child;
      child = nullptr;
    }
  }
};

static void run(long n) {
  Resets list;
  Deletes tree;
  for (long i = 0; i < n; ++i) {
    std::unique_ptr<Resets> node(new Resets);
    node->id = i;
    node->next = std::move(list.next);
    list.next = std::move(node);
    Deletes *child = new Deletes;
    child->children.swap(tree.children);
    tree.children.push_back(child);
  }
  note("first", list.next ? list.next->id : -1);
}
