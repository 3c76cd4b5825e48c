// Lambdas that call themselves, each other, or the function they stand in.
// std: c++14
// deep: 10000
#include "probe.h"
#include <functional>
#include <initializer_list>

struct Node { long value; Node *left, *right; };

static long diameter(const Node *root) {
  long best = 0;
  const std::function<long(const Node *)> depth = [&depth, &best](const Node *node) -> long {
    if (!node) return 0;
    long l = depth(node->left), r = depth(node->right);
    if (l + r > best) best = l + r; // a path through this node
    return 1 + (l > r ? l : r);
  };
  depth(root);
  return best;
}

// The closure's own state is shared by all levels.
static void number(Node *root)
{
    auto visit = [next = 0L](auto &self, Node *node) mutable -> void
    {
        if (node == nullptr)
            return;
        self(self, node->left);
        node->value = next++;
        self(self, node->right);
    };
    visit(visit, root);
}

// Here each level has its own copy of the closure.
static long copied(long n) {
  long bias = n % 7;
  auto down = [bias](auto self, long k) -> long {
    if (k == 0) return bias;
    return (self(self, k - 1) * 2 + bias + k) % 1009;
  };
  return down(down, n);
}

// A helper lambda lies on the cycle, and changes its function's local.
long weight(const Node *node) {
  long total = node->value;
  auto include = [&](const Node *child, long factor) {
    if (!child) return;
    Scope scope(child->value);
    const long below = weight(child);
    total = (total + factor * below) % 1009;
  };
  include(node->left, 2);
  include(node->right, 3);
  return total;
}

// Called where it is written.
long immediate(long n) {
  const long below = [&] {
    if (n == 0) return 1L;
    return immediate(n - 1) % 100;
  }();
  return below * 3 + n % 2;
}

struct Printer {
  long printed = 0;
  void print(const Node *root) {
    std::function<void(const Node &, long)> line = [this, &line](const Node &node, long indent) {
      for (const Node *child : {node.left, node.right})
        if (child) line(*child, indent + 1);
      note("line", indent + ++printed);
    };
    line(*root, 0);
  }
};

static void run(long n) {
  Node *tree = new Node{0, nullptr, nullptr};
  for (long i = 0; i < n; ++i) {
    Node *leaf = i % 3 ? nullptr : new Node{0, nullptr, nullptr};
    tree = i % 2 ? new Node{0, tree, leaf} : new Node{0, leaf, tree};
  }
  number(tree);
  note("diameter", diameter(tree));
  note("copied", copied(n));
  note("weight", weight(tree));
  note("immediate", immediate(n));
  Printer().print(tree);
}
