// A piece of work with its input, and the target that a rewrite of it has.
#ifndef UNRECURSE_TEST_BENCH_CODE_WORKLOAD_H
#define UNRECURSE_TEST_BENCH_CODE_WORKLOAD_H

#include "test/bench/code/Variant.h"
#include <algorithm>
#include <memory>
#include <optional>
#include <string>

namespace unrecurse::bench {

/// Everything that a batch has computed, for comparing variants.
using Results = std::vector<std::uint64_t>;

/// Enough calls on one input that reading the clock does not count.
class Batch {
public:
  explicit Batch(int InputSize) : Calls(std::max(1, 32768 / InputSize)) {}
  virtual ~Batch() = default;

  /// Only this is timed.
  virtual void run(const Variant &Functions) = 0;
  virtual Results results() const = 0;
  /// Undoes a run.
  virtual void reset() {}

  const int Calls;
};

struct Target {
  std::string Text;
  /// Limits on the rewrite's time, as a multiple of another's.
  std::optional<double> OfOriginal = {};
  std::optional<double> OfByHand = {};
  /// Holds only with --support-header, and then nothing may be allocated.
  bool NeedsHeader = false;
  /// Counts in the geometric mean.
  bool InMean = false;
};

struct Workload {
  std::string Name;
  std::string Input;
  std::shared_ptr<Batch> Work;
  Target Wanted = {};
};

void addListWorkloads(std::vector<Workload> &All);
void addCopyWorkloads(std::vector<Workload> &All);
void addWalkWorkloads(std::vector<Workload> &All);

} // namespace unrecurse::bench

#endif
