// Adds up the outcomes of a run.

#ifndef UNRECURSE_TEST_FUZZ_RUNNER_TALLY_H
#define UNRECURSE_TEST_FUZZ_RUNNER_TALLY_H

#include "Trial.h"
#include "llvm/Support/raw_ostream.h"

namespace unrecurse::fuzz {

class Tally {
public:
  void add(const Program &Subject, const Outcome &Result);

  /// Returns whether nothing failed and each mode rewrote enough of the units.
  bool report(llvm::raw_ostream &Out, double AtLeastPercent) const;

private:
  using Counts = std::map<std::string, unsigned>;

  std::map<std::string, Counts> FormsByMode;
  /// The same for the modes and units from which no share is asked.
  std::map<std::string, Counts> FormsApart;
  Counts Reasons;
  Counts UnitsByKind;
  /// Without new warnings, which seldom depend on the kind.
  Counts FailuresByKind;
  Counts NewWarnings;
  unsigned DeepRuns = 0;
  unsigned Passed = 0;
  unsigned Failed = 0;
};

} // namespace unrecurse::fuzz

#endif
