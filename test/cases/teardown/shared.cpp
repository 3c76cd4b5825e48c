// Nodes with several owners end when the last one lets go, and no sooner.
// deep: 100000
#include "probe.h"
#include <memory>
#include <vector>

struct Cons {
  long head;
  std::shared_ptr<const Cons> tail;
};

struct Traced {
  Item payload;
  std::shared_ptr<Traced> next;
};

struct Dag {
  Item payload;
  std::shared_ptr<Dag> left, right;
};

struct Wide {
  Item payload;
  std::vector<std::shared_ptr<Wide>> children;
};

struct Watched : std::enable_shared_from_this<Watched> {
  std::weak_ptr<Watched> parent;
  std::shared_ptr<Watched> left, right;
};

static void persistent(long n) {
  std::shared_ptr<const Cons> list, middle;
  std::weak_ptr<const Cons> last;
  for (long i = 0; i < n; ++i) {
    list = std::make_shared<const Cons>(Cons{i, list});
    if (i == 0)
      last = list;
    if (i == n / 2)
      middle = list;
  }
  Cons original{-1, list};
  Cons copy = original;
  Cons moved = std::move(original);
  note("moved from", original.tail != nullptr);
  copy = moved = Cons();
  list.reset();
  long length = 0;
  for (const Cons *at = middle.get(); at; at = at->tail.get())
    ++length;
  note("length", length);
  middle.reset();
  note("expired", last.expired());
}

static void traced(long n) {
  std::shared_ptr<Traced> list, branch;
  std::shared_ptr<Dag> dag, kept;
  std::shared_ptr<Wide> wide;
  for (long i = 0; i < n; ++i) {
    list.reset(new Traced{Item(i), list});
    std::shared_ptr<Dag> leaf(new Dag{Item(-i), nullptr, nullptr});
    dag.reset(new Dag{Item(i), i % 3 ? dag : leaf, i % 3 == 1 ? leaf : dag});
    std::shared_ptr<Wide> twig(new Wide{Item(-i), {}});
    wide.reset(new Wide{Item(i), {twig, wide, nullptr, i % 2 ? wide : twig}});
    if (i == n / 2) {
      branch.reset(new Traced{Item(-1), list});
      kept = dag;
    }
  }
  list.reset();
  dag.reset();
  note("halfway", 0);
}

static void watched(long n) {
  std::shared_ptr<Watched> root, kept;
  for (long i = 0; i < n; ++i) {
    auto above = std::make_shared<Watched>();
    if (root)
      root->parent = above;
    (i % 2 ? above->left : above->right) = root;
    root = above;
    if (i == n / 2)
      kept = root;
  }
  root.reset();
  note("orphan", kept && kept->parent.expired());
  note("whole", kept && (kept->left || kept->right));
}

static void run(long n) {
  persistent(n);
  traced(n);
  watched(n);
}
