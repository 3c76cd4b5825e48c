// The lines that edits really change.
#ifndef UNRECURSE_TOOL_ENGINE_LINEDIFF_H
#define UNRECURSE_TOOL_ENGINE_LINEDIFF_H

#include "tool/engine/Edits.h"

namespace clang::unrecurse::tool {

/// The lines of \p Text, each with its line end.
std::vector<StringRef> linesOf(StringRef Text);

/// The same change to \p Contents as \p Sorted, as edits of whole lines that
/// leave out every line that stays.
std::vector<Edit> changedLines(StringRef Contents, ArrayRef<Edit> Sorted);

/// The same change as \p Sorted, each edit widened to whole lines. Those that
/// share a line become one.
std::vector<Edit> wholeLines(StringRef Contents, ArrayRef<Edit> Sorted);

} // namespace clang::unrecurse::tool

#endif
