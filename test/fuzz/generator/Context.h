// What the grammar's rules know about the place that they are writing.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_CONTEXT_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_CONTEXT_H

#include "Group.h"
#include <set>

namespace unrecurse::fuzz {

/// What a function or group under test is written from, and what it asks for.
struct UnitContext {
  Random Dice;
  const Dialect &Lang;
  std::string Name;
  /// Heavy headers are included only by the programs that need them.
  std::set<std::string> &Includes;
  /// Thousands of levels are well defined, and take linear time.
  bool GoesDeep = false;
};

struct Context {
  /// Opens the global scope.
  Context(UnitContext &Unit, const Group &Plan);

  Random &Dice;
  const Dialect &Lang;
  std::set<std::string> &Includes;
  const Group &Plan;
  Scopes Names;

  /// The function of the group being written; null in any other code.
  const Signature *Current = nullptr;
  /// The callee that closes the group's cycle, until it has been called.
  const Signature *Owed = nullptr;
  /// Whether `n` is known to be positive, and a call could be rewritten.
  bool MayRecurse = false;
  /// How often this place can run in one activation.
  unsigned Trips = 1;
  /// An upper bound on the calls of one activation, and where to stop adding.
  unsigned Fanout = 0;
  unsigned WantedFanout = 0;

  bool MayBreak = false;
  bool MayContinue = false;
  bool InHandler = false;
  /// Labels ahead of this place that it can jump to.
  std::vector<std::string> Exits;
  unsigned LabelCount = 0;
  unsigned AliasCount = 0;

  bool wantsCall() const { return MayRecurse && Fanout < WantedFanout; }
  bool hasEffects() const { return !Plan.IsPure; }
  bool hasObjects() const { return Lang.IsCxx && hasEffects(); }
  Access widest() const {
    return hasEffects() ? Access::Effects : Access::Stable;
  }
};

} // namespace unrecurse::fuzz

#endif
