// Rewrites one program in each mode, and holds the results against it.

#ifndef UNRECURSE_TEST_FUZZ_RUNNER_TRIAL_H
#define UNRECURSE_TEST_FUZZ_RUNNER_TRIAL_H

#include "Findings.h"
#include "Modes.h"

namespace unrecurse::fuzz {

struct Failure {
  /// Empty if no single unit is to blame.
  std::string Unit;
  /// The folder that holds the evidence: `original`, or the name of a mode.
  std::string Mode;
  std::string Message;
  /// The flag, if the failure is a new warning.
  std::string Warning = {};
};

struct Outcome {
  /// By mode, then by unit.
  std::map<std::string, std::map<std::string, Finding>> Findings;
  std::vector<Failure> Failures;
  /// The rewrites whose deep run was held against one that overflowed.
  unsigned DeepRuns = 0;
  /// False if a failure kept the other units from being run.
  bool RanAll = true;
};

/// Leaves its files in folders under \p Path.
Outcome runTrial(const Program &Subject, const std::string &Tool,
                 llvm::ArrayRef<Mode> Modes, const std::string &Path);

} // namespace unrecurse::fuzz

#endif
