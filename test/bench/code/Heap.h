// Measures the heap, and keeps its history out of the timings.
#ifndef UNRECURSE_TEST_BENCH_CODE_HEAP_H
#define UNRECURSE_TEST_BENCH_CODE_HEAP_H

#include <cstddef>
#include <functional>

namespace unrecurse::bench {

/// The most bytes that \p Work holds from operator new at any one time.
std::size_t peakHeapOf(const std::function<void()> &Work);

/// Stops malloc from handing memory back, which the next batch would pay for in
/// page faults.
void keepFreedMemory();

/// Makes the next blocks come in address order, not in the order of freeing.
void mergeFreeBlocks();

} // namespace unrecurse::bench

#endif
