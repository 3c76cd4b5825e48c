// Parses and validates the program's arguments.
#ifndef UNRECURSE_TOOL_CLI_COMMANDLINE_H
#define UNRECURSE_TOOL_CLI_COMMANDLINE_H

#include "tool/engine/Configuration.h"
#include "tool/project/Commands.h"
#include "tool/reports/Report.h"

namespace clang::unrecurse::tool {

struct CommandLine {
  CommandSource Source;
  bool Fix = false;
  bool Diff = false;
  bool Recheck = true;
  bool PrintSupportHeader = false;
  bool DumpPlans = false;
  /// Null for diagnostics as text.
  const ReportFormat *Format = nullptr;
  std::string ExportPath;
  std::optional<std::string> ChangedSince;
  unsigned Threads = 1;
  /// Counts from 1.
  unsigned Shard = 1;
  unsigned Shards = 1;
  std::optional<std::string> HeaderFilter;
  /// The shared options that were given, with their values.
  std::vector<std::pair<const OptionEntry *, std::string>> Given;

  /// Overrides the options from .clang-tidy files with those given here.
  llvm::Error override(Configuration &Config) const;
  /// Whether an option keeps some groups out of the report.
  bool hasFilter() const;
};

/// Ends the program for --help and --version.
Expected<CommandLine> parseCommandLine(ArrayRef<const char *> Arguments);

} // namespace clang::unrecurse::tool

#endif
