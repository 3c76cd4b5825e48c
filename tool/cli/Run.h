// Does what the command line asks.
#ifndef UNRECURSE_TOOL_CLI_RUN_H
#define UNRECURSE_TOOL_CLI_RUN_H

#include "tool/cli/CommandLine.h"

namespace clang::unrecurse::tool {

enum class ExitCode { NoRecursion, RecursionLeft, Trouble };

/// Fails if the work cannot begin. Later trouble is printed as it comes.
Expected<ExitCode> run(const CommandLine &Line);

void printError(const Twine &Message);

} // namespace clang::unrecurse::tool

#endif
