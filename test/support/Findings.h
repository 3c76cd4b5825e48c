// The tool's report on a sample, read from its JSON.
#ifndef UNRECURSE_TEST_SUPPORT_FINDINGS_H
#define UNRECURSE_TEST_SUPPORT_FINDINGS_H

#include "test/support/Sample.h"

namespace unrecurse::test {

struct Finding {
  /// Such as "'f' calls itself".
  std::string Headline;
  /// Empty if the group is declined.
  std::string Form;
  /// Empty if it is not.
  std::string Reason;
  std::vector<std::string> Notes;
  /// The file of each function, call and note.
  std::vector<std::string> Files;
};

std::ostream &operator<<(std::ostream &Stream, const Finding &Found);

/// Reads the output of a run with `--format=json`. Fails the test if the tool
/// could not do its work.
std::vector<Finding> findingsOf(const Outcome &Run);

/// Runs the tool on \p Text, which may open with the settings of a Sample.
std::vector<Finding> findingsIn(llvm::StringRef Text);

/// Names a test after its row in a table.
inline constexpr auto NameAfterRow = [](const auto &Info) {
  return std::string(Info.param.Name);
};

} // namespace unrecurse::test

#endif
