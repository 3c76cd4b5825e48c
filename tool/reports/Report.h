// What the formats for machines have in common.
#ifndef UNRECURSE_TOOL_REPORTS_REPORT_H
#define UNRECURSE_TOOL_REPORTS_REPORT_H

#include "tool/engine/Proposal.h"
#include "tool/engine/Sources.h"
#include "llvm/Support/JSON.h"

namespace clang::unrecurse::tool {

struct FailedUnit {
  std::string File;
  std::string Why;
};

class Report {
public:
  Report(ArrayRef<Proposal> Proposals, std::vector<FailedUnit> Failures,
         const Sources &Files, std::string Root);

  /// Relative to the root if it lies under it.
  std::string pathOf(StringRef File) const;

  /// Stays the same while the members keep their names, types and files.
  StringRef fingerprintOf(const Proposal &P) const {
    return Fingerprints[&P - Proposals.data()];
  }

  /// The edits that make this one fix, with the prelude that it needs. They
  /// cover whole lines.
  std::vector<Edit> editsOf(const Proposal &P) const;

  /// The text of the line before \p Where, without a byte-order mark.
  StringRef lineBefore(const Position &Where) const;

  ArrayRef<Proposal> Proposals;
  std::vector<FailedUnit> Failures;
  const Sources &Files;
  /// The top of the repository.
  std::string Root;

private:
  std::vector<std::string> Fingerprints;
};

/// The headline, then the form or the reason, and the advice.
std::string messageOf(const Proposal &P);

/// \p Text with U+FFFD for each byte that is not UTF-8.
std::string asUtf8(StringRef Text);

/// The length of \p Text in UTF-16 code units.
size_t utf16Length(StringRef Text);

/// A SARIF 2.1.0 log.
llvm::json::Value sarifOf(const Report &Run);
/// Reviewdog's diagnostic format.
llvm::json::Value rdjsonOf(const Report &Run);
/// A GitLab code quality report.
llvm::json::Value gitlabOf(const Report &Run);
/// The format of docs/code-review.md.
llvm::json::Value jsonOf(const Report &Run);

struct ReportFormat {
  StringRef Name;
  llvm::json::Value (*Build)(const Report &Run);
};

inline constexpr ReportFormat ReportFormats[] = {{"sarif", sarifOf},
                                                 {"rdjson", rdjsonOf},
                                                 {"gitlab", gitlabOf},
                                                 {"json", jsonOf}};

} // namespace clang::unrecurse::tool

#endif
