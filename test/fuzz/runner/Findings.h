// Reads the tool's diagnostics.

#ifndef UNRECURSE_TEST_FUZZ_RUNNER_FINDINGS_H
#define UNRECURSE_TEST_FUZZ_RUNNER_FINDINGS_H

#include "../generator/Program.h"
#include <map>

namespace unrecurse::fuzz {

struct Finding {
  /// The tag without `unrecurse-`.
  std::string Form = "no-fix";
  std::string Reason = "the tool did not report the recursion";

  bool isDeclined() const { return Form == "no-fix"; }
  bool isInternalError() const {
    return isDeclined() && Reason.starts_with("internal error");
  }
};

/// One finding for each unit of \p Subject, by name. Of several, the worst
/// counts, and then the last.
std::map<std::string, Finding> readFindings(const Program &Subject,
                                            llvm::StringRef Output);

/// The line of \p FileName that a diagnostic starts with, or zero.
unsigned diagnosedLine(llvm::StringRef Diagnostic, llvm::StringRef FileName);

} // namespace unrecurse::fuzz

#endif
