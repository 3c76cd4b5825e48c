// The stack of the hand-written loops.
#ifndef UNRECURSE_TEST_BENCH_CODE_VARIANTS_SMALLSTACK_H
#define UNRECURSE_TEST_BENCH_CODE_VARIANTS_SMALLSTACK_H

#include <cstddef>
#include <cstring>
#include <new>

namespace unrecurse::bench::VARIANT {

/// A contiguous stack of trivial items that starts in the caller's buffer. The
/// buffer is not a member, so that the pointers can stay in registers.
template <class Item> class SmallStack {
public:
  using Buffer = Item[64];

  explicit SmallStack(Buffer &Local)
      : Local(Local), Begin(Local), Next(Local),
        End(Local + sizeof(Buffer) / sizeof(Item)) {}
  SmallStack(const SmallStack &) = delete;
  ~SmallStack() { release(); }

  bool empty() const { return Next == Begin; }
  Item &top() { return Next[-1]; }
  Item pop() { return *--Next; }
  [[gnu::always_inline]] void push(Item New) {
    if (Next == End) [[unlikely]]
      grow();
    *Next++ = New;
  }

private:
  [[gnu::always_inline]] void grow() {
    std::size_t Count = End - Begin;
    auto *Larger = static_cast<Item *>(operator new(2 * Count * sizeof(Item)));
    std::memcpy(Larger, Begin, Count * sizeof(Item));
    release();
    Begin = Larger;
    Next = Begin + Count;
    End = Next + Count;
  }
  void release() {
    if (Begin != Local)
      operator delete(Begin);
  }

  Item *Local, *Begin, *Next, *End;
};

} // namespace unrecurse::bench::VARIANT

#endif
