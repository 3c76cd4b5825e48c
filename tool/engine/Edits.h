// Sorts, applies and reshapes text edits.
#ifndef UNRECURSE_TOOL_ENGINE_EDITS_H
#define UNRECURSE_TOOL_ENGINE_EDITS_H

#include "rewriters/result/Finding.h"
#include "clang/Basic/LLVM.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <map>

namespace clang::unrecurse::tool {

inline unsigned endOf(const Edit &E) { return E.Offset + E.Length; }

/// Orders edits by position. An insertion comes before a replacement at the
/// same offset.
bool precedes(const Edit &A, const Edit &B);

/// Whether they change the same bytes, or one inserts where the other removes.
bool overlap(const Edit &A, const Edit &B);

/// The sorted edits of each file. Insertions at one offset keep their order.
std::map<std::string, std::vector<Edit>> byFile(ArrayRef<Edit> Edits);

/// Applies \p Sorted to \p Text, which starts at offset \p Base of its file.
std::string applyEdits(StringRef Text, ArrayRef<Edit> Sorted,
                       unsigned Base = 0);

/// \p E without the whole lines at both ends that it leaves as they are in
/// \p Contents.
Edit trimmed(Edit E, StringRef Contents);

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
