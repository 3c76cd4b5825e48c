// The options for one translation unit, and the filters that select its
// findings. They come from .clang-tidy files and the command line.
#ifndef UNRECURSE_TOOL_ENGINE_CONFIGURATION_H
#define UNRECURSE_TOOL_ENGINE_CONFIGURATION_H

#include "tool/engine/Proposal.h"

namespace clang::tidy {
struct ClangTidyOptions;
} // namespace clang::tidy

namespace clang::unrecurse::tool {

struct Configuration {
  Settings Wanted;
  /// A regular expression that the name of some member must match.
  std::string Function;
  std::string MainFile;
  /// Regular expressions for the headers to look at and to leave out.
  std::string HeaderFilter = ".*";
  std::string ExcludedHeaders;
  std::set<std::string> DisabledChecks;
  /// The lists `Checks` and `WarningsAsErrors`, as clang-tidy has them.
  std::string Checks, Errors;

  bool covers(StringRef File) const;

  /// Whether the group is worth analysing, judged by its members.
  bool concerns(const Finding &Found) const;

  /// Withholds a rewrite that would edit a header that is not covered.
  void confine(Proposal &P) const;

  /// Leaves \p P with its former check where the lists would otherwise lose it.
  void chooseCheck(Proposal &P) const;
};

/// An option that both the command line and .clang-tidy files can set.
struct OptionEntry {
  /// On the command line, without the dashes.
  StringRef Flag;
  /// In CheckOptions, after "unrecurse.".
  StringRef Key;
  /// What --help calls the value. Empty for a switch, which is set with "true"
  /// or "false".
  StringRef ValueName;
  StringRef Help;
  /// \p Folder is where a relative path starts.
  llvm::Error (*Set)(Configuration &Target, StringRef Value, StringRef Folder);
};

ArrayRef<OptionEntry> allOptions();

llvm::Error checkRegex(StringRef Pattern);

/// The names under which CheckOptions may hold \p Option. They all mean the
/// same, because one analysis serves all checks.
std::vector<std::string> keysOf(const OptionEntry &Option);

/// The key for \p Option that the nearest .clang-tidy sets, if any does.
std::optional<std::string> keyInForce(const OptionEntry &Option,
                                      const tidy::ClangTidyOptions &Tidy);

/// The configuration for \p MainFile under clang-tidy's options \p Tidy.
Expected<Configuration> configure(StringRef MainFile,
                                  const tidy::ClangTidyOptions &Tidy);

/// The configuration that the .clang-tidy files above \p MainFile give.
Expected<Configuration> readConfiguration(StringRef MainFile);

} // namespace clang::unrecurse::tool

#endif
