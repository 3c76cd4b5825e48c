// Has Clang's driver turn a compile command into a parser.
#ifndef UNRECURSE_TOOL_PROJECT_DRIVER_H
#define UNRECURSE_TOOL_PROJECT_DRIVER_H

#include "tool/engine/Parser.h"
#include "tool/project/Commands.h"

namespace clang::unrecurse::tool {

/// Passes over the flags that only another compiler knows.
Expected<Parser> parserFor(const Command &Compile);

} // namespace clang::unrecurse::tool

#endif
