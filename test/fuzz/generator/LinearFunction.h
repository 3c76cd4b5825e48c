// The skeleton of a function that makes at most one recursive call on any path.
// A subclass supplies what stands round that call. Random disturbances before
// and after it decide whether a plain loop would still be right.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_LINEARFUNCTION_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_LINEARFUNCTION_H

#include "Context.h"

namespace unrecurse::fuzz {

class LinearFunction {
public:
  explicit LinearFunction(UnitContext &Unit);
  LinearFunction(const LinearFunction &) = delete;
  LinearFunction &operator=(const LinearFunction &) = delete;
  virtual ~LinearFunction() = default;

  /// The function and its driver.
  std::string write();

protected:
  /// Ends in a space, or in `*`.
  virtual std::string resultType() = 0;
  /// What a base case returns.
  virtual std::string base() = 0;
  /// An expression that holds one recursive call and can be returned.
  virtual std::string step() = 0;
  /// Statements that hold one recursive call and end in a return.
  virtual std::string stepInStatements() = 0;
  /// A statement of the driver that traces the result of \p Call.
  virtual std::string show(const std::string &Call);

  /// The recursive call, with its arguments permuted and changed.
  std::string recurse();
  /// A number that can stand beside the call in any order.
  std::string stable();
  /// A number for a place where the order is fixed.
  std::string ordered();
  /// Often nothing; otherwise an effect, a throw or a pending destructor.
  std::string disturbance();

private:
  std::string returning(const std::string &Value);
  std::string lastStep();
  std::string path(unsigned Depth);
  std::string body();
  std::string entry();

  UnitContext &Unit;
  Group Plan;
  /// Walks a list, where others count `n` down.
  bool WalksList;
  std::vector<std::string> Parameters;
  unsigned GuardCount = 0;

protected:
  Context C;
};

} // namespace unrecurse::fuzz

#endif
