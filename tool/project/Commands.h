// Finds out how the user's files are compiled.
#ifndef UNRECURSE_TOOL_PROJECT_COMMANDS_H
#define UNRECURSE_TOOL_PROJECT_COMMANDS_H

#include "tool/engine/Parser.h"
#include "llvm/Support/Error.h"

namespace clang::unrecurse::tool {

struct Command {
  /// Canonical.
  std::string File;
  std::string Directory;
  std::vector<std::string> Arguments;
};

struct CommandSource {
  /// None stands for the whole database.
  std::vector<std::string> Files;
  /// A compilation database, or the folder that holds it.
  std::string BuildPath;
  /// What follows "--".
  std::optional<std::vector<std::string>> Flags;
};

/// The commands in a fixed order. Tells \p Notices of each guess that it makes.
Expected<std::vector<Command>> findCommands(const CommandSource &Source,
                                            raw_ostream &Notices);

llvm::Error checkReadable(StringRef File);

} // namespace clang::unrecurse::tool

#endif
