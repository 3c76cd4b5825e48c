// A variable has the name of a type that a frame must name.
#include "probe.h"
#include <vector>

struct node { long value; node *next; };

long parameter(const node &node) {
  if (!node.next) return node.value;
  long below = parameter(*node.next);
  return below % 11 + node.value;
}

long local(node *first) {
  if (!first) return 0;
  node *node = first->next;
  long below = local(node);
  return below % 11 + (node ? node->value : 0);
}

namespace shapes {
template <class T> struct chain { T value; chain *next; };
typedef chain<long> link;

template <class T> long templated(const chain<T> *chain) {
  if (!chain) return 0;
  long below = templated(chain->next);
  return below % 7 + chain->value;
}
long aliased(const link *link) {
  if (!link) return 0;
  long below = aliased(link->next);
  return below % 5 + link->value;
}
} // namespace shapes

template <class T> class tree {
public:
  struct branch { T value; branch *next; };
  typedef branch *place;
  tree *inner = nullptr;

  long nested(const branch *branch) const {
    if (!branch) return 0;
    long below = nested(branch->next);
    return below % 3 + branch->value;
  }
  long aliased(place place) const {
    if (!place) return 0;
    long below = aliased(place->next);
    return below % 13 + place->value;
  }
  long own(const tree *tree) const {
    if (!inner) return 0;
    long below = inner->own(this);
    return below % 9 + (tree->inner == this);
  }
};

long odd(const node *node);
long even(const node *node) {
  const struct node *next = node->next;
  return next ? odd(next) % 7 + next->value : 0;
}
long odd(const node *first) {
  const node *node = first->next;
  return node ? even(node) % 5 + node->value : 1;
}

static void run(long n) {
  node *list = new node{1, nullptr};
  shapes::link *links = nullptr;
  tree<int>::branch *branches = nullptr;
  std::vector<tree<int>> trees(n + 1);
  for (long i = 0; i < n; ++i) {
    list = new node{i, list};
    links = new shapes::link{i, links};
    branches = new tree<int>::branch{int(i), branches};
    trees[i].inner = &trees[i + 1];
  }
  note("parameter", parameter(*list));
  note("local", local(list));
  note("templated", shapes::templated(links));
  note("aliased", shapes::aliased(links));
  note("nested", trees[0].nested(branches));
  note("member alias", trees[0].aliased(branches));
  note("own", trees[0].own(&trees[0]));
  note("even", even(list));
}
