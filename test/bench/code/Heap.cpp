#include "test/bench/code/Heap.h"
#include <algorithm>
#include <cstdlib>
#include <malloc.h>
#include <new>
#include <unordered_map>
#include <utility>

namespace unrecurse::bench {
namespace {

struct Ledger {
  std::unordered_map<void *, std::size_t> Sizes;
  std::size_t Held = 0;
  std::size_t Peak = 0;
};

/// Null while timing.
Ledger *Current = nullptr;

/// A freed block has size 0.
[[gnu::noinline]] void record(void *Block, std::size_t Size) {
  // The ledger's own blocks do not count.
  Ledger *Open = std::exchange(Current, nullptr);
  Open->Held += Size - std::exchange(Open->Sizes[Block], Size);
  Open->Peak = std::max(Open->Peak, Open->Held);
  Current = Open;
}

} // namespace

std::size_t peakHeapOf(const std::function<void()> &Work) {
  Ledger Blocks;
  Current = &Blocks;
  Work();
  Current = nullptr;
  return Blocks.Peak;
}

void keepFreedMemory() {
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
}

void mergeFreeBlocks() {
  // glibc merges its small free blocks when it is asked for a large one.
  void *volatile Large = std::malloc(1 << 20);
  std::free(Large);
}

} // namespace unrecurse::bench

[[gnu::noinline]] void *operator new(std::size_t Size) {
  void *Block = std::malloc(Size);
  if (!Block)
    throw std::bad_alloc();
  if (unrecurse::bench::Current)
    unrecurse::bench::record(Block, Size);
  return Block;
}

[[gnu::noinline]] void operator delete(void *Block) noexcept {
  if (unrecurse::bench::Current)
    unrecurse::bench::record(Block, 0);
  std::free(Block);
}

void operator delete(void *Block, std::size_t) noexcept {
  operator delete(Block);
}
