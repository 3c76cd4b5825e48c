// A unit whose functions have a fixed outline. The grammar supplies the numbers
// in it, and random disturbances that decide whether a cheap form is still
// right.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_SKETCH_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_SKETCH_H

#include "Context.h"

namespace unrecurse::fuzz {

class Sketch {
public:
  /// A pure unit has no effects and no disturbances. The unit goes deep unless
  /// a subclass says otherwise.
  Sketch(UnitContext &Unit, unsigned PurePercent);
  Sketch(const Sketch &) = delete;
  Sketch &operator=(const Sketch &) = delete;

protected:
  /// A number that can stand beside a call in any order.
  std::string stable();
  /// A number for a place where the order is fixed.
  std::string ordered();
  /// Often nothing; otherwise an effect, a throw or a pending destructor.
  std::string disturbance();

  /// What \p Write gives while \p Numbers are in scope. The outline itself must
  /// use each of them.
  std::string with(std::initializer_list<Variable> Numbers,
                   llvm::function_ref<std::string()> Write);
  /// The driver, which runs \p Statements for several `n` and `seed`.
  std::string drive(const std::string &Statements);

  UnitContext &Unit;
  Group Plan;
  Context C;

private:
  unsigned GuardCount = 0;
};

} // namespace unrecurse::fuzz

#endif
