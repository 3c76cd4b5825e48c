// The output formats, and what the JSON-based ones have in common.
#ifndef UNRECURSE_TOOL_REPORTS_REPORT_H
#define UNRECURSE_TOOL_REPORTS_REPORT_H

#include "tool/engine/Forms.h"
#include "tool/engine/Messages.h"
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

  /// A hash that is stable while the members keep their names, types and files.
  StringRef fingerprintOf(const Proposal &P) const {
    assert(&P >= Proposals.begin() && &P < Proposals.end() &&
           "not in this report");
    return Fingerprints[&P - Proposals.data()];
  }

  /// The edits that make this one fix, with the prelude that it needs. They
  /// cover whole lines.
  std::vector<Edit> editsOf(const Proposal &P) const;

  /// The column of \p Where in UTF-16 code units, from 1.
  size_t utf16Column(const Position &Where) const;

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

/// Prints diagnostics as a compiler does.
void printDiagnostics(ArrayRef<Proposal> All, raw_ostream &Out);

/// Prints the last line of a run over \p Units, of which \p Failed could not be
/// analysed.
void printSummary(ArrayRef<Proposal> All, size_t Units, size_t Failed,
                  bool Filtered, raw_ostream &Out);

/// Prints a unified diff. Its paths are relative to the working directory if
/// all files lie under it. Otherwise \p Notices is told where to apply it.
void printDiff(ArrayRef<const Proposal *> Fixes, const Sources &Files,
               raw_ostream &Out, raw_ostream &Notices);

/// The YAML that clang-tidy exports and clang-apply-replacements reads.
Expected<std::string> exportedFixes(ArrayRef<Proposal> All,
                                    const Sources &Files);

} // namespace clang::unrecurse::tool

#endif
