// From C++20 on, a declared constructor ends an aggregate, and a destructor may
// run in a constant expression.
// std: c++20
// deep: 100000
#include "probe.h"
#include <memory>
#include <vector>

struct NeverMoved {
  long value;
  std::unique_ptr<NeverMoved> next;
};

struct NeverListed {
  std::vector<NeverListed> children;
};

struct Branching {
  std::vector<std::unique_ptr<Branching>> children;
};

struct ConstantBranching {
  std::vector<std::unique_ptr<ConstantBranching>> children;
  constexpr ~ConstantBranching() {}
};

struct AskedAbout {
  std::shared_ptr<AskedAbout> next;
};
static_assert(std::is_aggregate_v<AskedAbout>);

constexpr bool fitsConstantExpressions() {
  NeverListed root;
  root.children.resize(2);
  return root.children.size() == 2;
}
static_assert(fitsConstantExpressions());

static void run(long n) {
  std::unique_ptr<NeverMoved> list;
  NeverListed tree;
  AskedAbout asked;
  Branching branching;
  ConstantBranching constant;
  for (long i = 0; i < n; ++i) {
    list = std::make_unique<NeverMoved>(i, std::move(list));
    NeverListed root;
    root.children.push_back(std::move(tree));
    tree = std::move(root);
  }
  note("first", list ? list->value : -1);
}
