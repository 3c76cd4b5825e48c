// The skeleton of a function that makes at most one recursive call on any path.
// A subclass supplies what stands round that call.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_LINEARFUNCTION_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_LINEARFUNCTION_H

#include "Sketch.h"

namespace unrecurse::fuzz {

class LinearFunction : public Sketch {
public:
  explicit LinearFunction(UnitContext &Unit);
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

private:
  std::string returning(const std::string &Value);
  std::string lastStep();
  std::string path(unsigned Depth);
  std::string body();
  std::string entry();

  /// Walks a list, where others count `n` down.
  bool WalksList;
  std::vector<std::string> Parameters;
};

} // namespace unrecurse::fuzz

#endif
