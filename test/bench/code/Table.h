// The figures as a Markdown table, with their targets.
#ifndef UNRECURSE_TEST_BENCH_CODE_TABLE_H
#define UNRECURSE_TEST_BENCH_CODE_TABLE_H

#include "test/bench/code/Workload.h"
#include <map>
#include <optional>

namespace unrecurse::bench {

struct Figure {
  /// Of the fastest repetition; absent if a filter left the benchmark out.
  std::optional<double> Time;
  std::size_t PeakHeap = 0;
};

struct Measured {
  const Workload *Subject;
  std::map<std::pair<Compiler, Version>, Figure> Figures;
};

/// Leaves out the rows that were not timed in every variant.
void printTable(std::vector<Measured> Rows);

} // namespace unrecurse::bench

#endif
