// A piece of work with its input.
#ifndef UNRECURSE_TEST_BENCH_CODE_WORKLOAD_H
#define UNRECURSE_TEST_BENCH_CODE_WORKLOAD_H

#include "test/bench/code/Variant.h"
#include <algorithm>
#include <memory>
#include <string>

namespace unrecurse::bench {

/// Everything that a batch has computed, for comparing variants.
using Results = std::vector<std::uint64_t>;

/// Enough calls on one input that reading the clock does not count.
class Batch {
public:
  explicit Batch(int InputSize)
      : InputSize(InputSize), Calls(std::max(1, 32768 / InputSize)) {}
  virtual ~Batch() = default;

  /// Only this is timed.
  virtual void run(const Variant &Functions) = 0;
  virtual Results results() const = 0;
  /// Undoes a run.
  virtual void reset() {}

  const int InputSize;
  const int Calls;
};

/// Decides which targets a rewrite has.
enum class Family { Builders, Walks };

struct Workload {
  std::string Name;
  std::string Input;
  std::shared_ptr<Batch> Work;
  Family Kind = Family::Builders;
};

void addListWorkloads(std::vector<Workload> &All);
void addBuildWorkloads(std::vector<Workload> &All);
void addWalkWorkloads(std::vector<Workload> &All);

} // namespace unrecurse::bench

#endif
