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
  bool IsReported = false;
  bool IsOfDestructor = false;

  bool isDeclined() const { return Form == "no-fix"; }
  /// Whether the tool admits that recursion is left.
  bool isLeft() const { return IsReported && isDeclined(); }
  bool isInternalError() const {
    return isDeclined() && Reason.starts_with("internal error");
  }
};

/// One finding for each unit of \p Subject, by name. Of several, the worst
/// counts, and then the last.
std::map<std::string, Finding> readFindings(const Program &Subject,
                                            llvm::StringRef Output);

} // namespace unrecurse::fuzz

#endif
