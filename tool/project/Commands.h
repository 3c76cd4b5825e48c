// Finds out how the user's files are compiled.
#ifndef UNRECURSE_TOOL_PROJECT_COMMANDS_H
#define UNRECURSE_TOOL_PROJECT_COMMANDS_H

#include "tool/engine/Parser.h"

namespace clang::unrecurse::tool {

struct Command {
  /// A canonical path.
  std::string File;
  std::string Directory;
  std::vector<std::string> Arguments;
};

struct CommandSource {
  /// If empty, all files of the database are analysed.
  std::vector<std::string> Files;
  /// A compilation database, or the folder that holds it.
  std::string BuildPath;
  /// What follows "--".
  std::optional<std::vector<std::string>> Flags;
};

/// Returns the commands, sorted. Writes a note to \p Notices for each file that
/// gets default flags.
Expected<std::vector<Command>> findCommands(const CommandSource &Source,
                                            raw_ostream &Notices);

llvm::Error checkReadable(StringRef File);

/// Has Clang's driver turn \p Compile into a parser. Flags that only another
/// compiler knows are ignored.
Expected<Parser> parserFor(const Command &Compile);

} // namespace clang::unrecurse::tool

#endif
