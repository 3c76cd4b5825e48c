// The stack of the hand-written loops, and of the rewrites that --stack makes.
#ifndef UNRECURSE_TEST_BENCH_CODE_VARIANTS_INLINESTACK_H
#define UNRECURSE_TEST_BENCH_CODE_VARIANTS_INLINESTACK_H

#include <cstddef>
#include <memory>
#include <new>
#include <utility>

namespace unrecurse::bench::VARIANT {

/// A vector that holds its first \p Capacity items in itself. It has the names
/// of std::vector, as a project's own small vector would.
// NOLINTBEGIN(readability-identifier-naming)
template <class Item, std::size_t Capacity> class InlineStack {
public:
  InlineStack() {}
  InlineStack(const InlineStack &) = delete;
  ~InlineStack() {
    std::destroy(Begin, Next);
    release();
  }

  bool empty() const { return Next == Begin; }
  std::size_t size() const { return Next - Begin; }
  Item &back() { return Next[-1]; }
  void pop_back() { (--Next)->~Item(); }
  /// Takes a value, so that a small item needs no address.
  [[gnu::always_inline]] void push_back(Item New) {
    emplace_back(std::move(New));
  }
  /// The arguments must not refer to an item.
  template <class... Types>
  [[gnu::always_inline]] Item &emplace_back(Types &&...Arguments) {
    if (Next == End) [[unlikely]]
      grow();
    Item *Place = Next;
    ::new (Place) Item(std::forward<Types>(Arguments)...);
    Next = Place + 1;
    return *Place;
  }

private:
  /// Assigns the pointers in the caller's sight, so that it need not load them
  /// again after each push.
  [[gnu::always_inline]] void grow() {
    std::size_t Count = End - Begin;
    Item *Larger = relocate(Begin, Count);
    release();
    Begin = Larger;
    Next = Larger + Count;
    End = Larger + 2 * Count;
  }
  [[gnu::noinline, gnu::cold]] static Item *relocate(Item *Old,
                                                     std::size_t Count) {
    auto *Larger = static_cast<Item *>(operator new(2 * Count * sizeof(Item)));
    std::uninitialized_move_n(Old, Count, Larger);
    std::destroy_n(Old, Count);
    return Larger;
  }
  void release() {
    if (Begin != Local) [[unlikely]]
      operator delete(Begin);
  }

  Item *Begin = Local, *Next = Local, *End = Local + Capacity;
  union {
    Item Local[Capacity];
  };
};
// NOLINTEND(readability-identifier-naming)

/// CMakeLists.txt gives --stack the same capacity.
template <class Item> using StackOf = InlineStack<Item, 64>;

template <class Item> Item take(StackOf<Item> &Stack) {
  Item Last = Stack.back();
  Stack.pop_back();
  return Last;
}

} // namespace unrecurse::bench::VARIANT

#endif
