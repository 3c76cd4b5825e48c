// The user's own `unrecurse` hides the namespace of the support code.
// flags: --support-header=support.h
#include "probe.h"
#include <memory>

namespace app::unrecurse {

struct Node {
  Node *left = nullptr;
  std::unique_ptr<Node> right;
  long key = 0;
  virtual ~Node() { delete left; }
};

long weigh(const Node *node) {
  if (!node) return 0;
  long left = weigh(node->left);
  return (3 * left + weigh(node->right.get()) + node->key) % 1009;
}

long pinned(long n) {
  Scope scope(n);
  Item items[2] = {Item(n), Item(-n)};
  return n ? pinned(n - 1) / 2 + items[1].id : 0;
}

} // namespace app::unrecurse

namespace client {
using namespace app;

long odd(long n);
long even(long n) { return n ? odd(n - 1) / 2 + n : 0; }
long odd(long n) { return n ? even(n - 1) / 3 - n : 1; }

} // namespace client

static void run(long n) {
  auto *root = new app::unrecurse::Node;
  for (long i = 0; i < n; ++i) {
    auto *above = new app::unrecurse::Node;
    above->key = i;
    i % 2 ? void(above->left = root) : above->right.reset(root);
    root = above;
  }
  note("weigh", weigh(root));
  delete root;
  note("pinned", app::unrecurse::pinned(n));
  note("even", client::even(n));
}
