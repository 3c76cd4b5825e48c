// What the user wants from one translation unit: the options, and which
// findings to hear of. Read from .clang-tidy files .
#ifndef UNRECURSE_TOOL_ENGINE_CONFIGURATION_H
#define UNRECURSE_TOOL_ENGINE_CONFIGURATION_H

#include "tool/engine/Options.h"
#include "tool/engine/Proposal.h"
#include "tool/engine/Sources.h"

namespace clang::tidy {
struct ClangTidyOptions;
} // namespace clang::tidy

namespace clang::unrecurse::tool {

struct Configuration : Options {
  std::string MainFile;
  /// Regular expressions for the headers to look at and to leave out.
  std::string HeaderFilter = ".*";
  std::string ExcludedHeaders;
  std::set<std::string> DisabledChecks;

  bool covers(StringRef File) const;

  /// Whether the group is worth analysing, judged by its members.
  bool concerns(const Finding &Found) const;

  /// Withholds a rewrite that would edit a header that is not covered.
  void confine(Proposal &P) const;
};

/// The names under which CheckOptions may hold \p Option. They all mean the
/// same, because one analysis serves all checks.
std::vector<std::string> keysOf(const OptionEntry &Option);

/// The one of them that the nearest file sets, if any does.
std::optional<std::string> keyInForce(const OptionEntry &Option,
                                      const tidy::ClangTidyOptions &Tidy);

/// The configuration for \p MainFile under clang-tidy's options \p Tidy.
Expected<Configuration> configure(StringRef MainFile,
                                  const tidy::ClangTidyOptions &Tidy);

/// The configuration that the .clang-tidy files above \p MainFile give.
Expected<Configuration> readConfiguration(StringRef MainFile);

} // namespace clang::unrecurse::tool

#endif
