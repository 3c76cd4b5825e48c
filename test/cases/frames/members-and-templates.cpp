// Members called on other objects, and one text that serves several instantiations.
// std: c++17
// deep: 20000
#include "probe.h"
#include <type_traits>
#include <utility>

template <typename Key> class Tree {
public:
  Tree(Key key, Tree *left, Tree *right) : key_(key), left_(left), right_(right) {}

  long height() const noexcept {
    const long left = left_ ? left_->height() : 0;
    const long right = right_ ? right_->height() : 0;
    ++visits_; // of this node, not of the child
    return 1 + (left > right ? left : right);
  }

  Tree &mirror() & {
    if (left_) left_->mirror();
    if (right_) right_->mirror().visits_ += 2;
    std::swap(left_, this->right_);
    return *this;
  }

  template <class Visitor> void inOrder(Visitor &&visit) const;

  bool operator==(const Tree &other) const {
    if (!left_ != !other.left_ || !right_ != !other.right_) return false;
    return (!left_ || *left_ == *other.left_) && (!right_ || *right_ == *other.right_) &&
           key_ == other.key_;
  }

  static Tree *copy(const Tree *from) {
    if (!from) return nullptr;
    Tree *left = copy(from->left_), *right = copy(from->right_);
    return new Tree(from->key_, left, right);
  }

  void destroy()
  {
      if (left_ != nullptr) left_->destroy();
      if (right_ != nullptr) right_->destroy();
      note("visits", visits_);
      delete this;
  }

private:
  Key key_;
  Tree *left_, *right_;
  mutable long visits_ = 0;
};

template <typename Key>
template <class Visitor>
void Tree<Key>::inOrder(Visitor &&visit) const {
  if (left_) left_->inOrder(visit);
  visit(key_);
  if (right_) right_->inOrder(visit);
}

static long idOf(long value) { return value; }
static long idOf(const Item &item) { return item.id; }

// `T` has a destructor in one instantiation only, and each discards another branch.
template <class T, int Weight = 1> T build(long n) {
  T mine(n % 10);
  if (n == 0) return mine;
  const auto below = build<T, Weight>(n - 1);
  if constexpr (std::is_integral_v<T>) {
    return (below * Weight + mine) % 1009;
  } else {
    T leaf = build<T, Weight>(0);
    return T((below.id + mine.id + leaf.id) % 1009);
  }
}

// The pack is handed on unchanged.
template <class... Extras> long weigh(long n, const Extras &...extras) {
  if (n == 0) return sizeof...(extras);
  long below = weigh(n - 1, extras...);
  return (below * below + (idOf(extras) + ... + n)) % 1009;
}

template <class Key> static void exercise(long n) {
  auto *tree = new Tree<Key>(Key(0), nullptr, nullptr);
  for (long i = 1; i <= n; ++i) {
    auto *leaf = i % 3 ? nullptr : new Tree<Key>(Key(1), nullptr, nullptr);
    tree = i % 2 ? new Tree<Key>(Key(i % 100), tree, leaf) : new Tree<Key>(Key(i % 100), leaf, tree);
  }
  auto *twin = Tree<Key>::copy(tree);
  note("equal", *tree == *twin);
  note("height", twin->mirror().height());
  twin->inOrder([](Key key) { note("key", long(key)); });
  tree->destroy();
  twin->destroy();
}

static void run(long n) {
  exercise<char>(n);
  exercise<double>(n);
  note("number", build<long, 3>(n));
  note("item", build<Item>(n).id);
  note("none", weigh(n));
  note("two", weigh(n, 5L, Item(6)));
}
