// Arithmetic on edits.
#ifndef UNRECURSE_TOOL_ENGINE_EDITS_H
#define UNRECURSE_TOOL_ENGINE_EDITS_H

#include "rewriters/result/Finding.h"
#include "clang/Basic/LLVM.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <map>

namespace clang::unrecurse::tool {

inline unsigned endOf(const Edit &E) { return E.Offset + E.Length; }

/// The order in a file: an insertion stands before a replacement that starts
/// at the same place.
bool precedes(const Edit &A, const Edit &B);

/// Whether they change the same bytes, or one inserts where the other removes.
bool overlap(const Edit &A, const Edit &B);

/// The edits of each file in order. Insertions at one place keep theirs.
std::map<std::string, std::vector<Edit>> byFile(ArrayRef<Edit> Edits);

/// \p Text, which starts at offset \p Base of its file, after \p Sorted.
std::string applyEdits(StringRef Text, ArrayRef<Edit> Sorted,
                       unsigned Base = 0);

/// \p E without the whole lines at both ends that it leaves as they are in
/// \p Contents.
Edit trimmed(Edit E, StringRef Contents);

} // namespace clang::unrecurse::tool

#endif
