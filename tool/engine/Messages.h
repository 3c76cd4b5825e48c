// The words in which every front tells of a finding.
#ifndef UNRECURSE_TOOL_ENGINE_MESSAGES_H
#define UNRECURSE_TOOL_ENGINE_MESSAGES_H

#include "tool/engine/Proposal.h"

namespace clang::unrecurse::tool {

/// Such as "'even' and 'odd' call each other".
std::string headlineOf(const Finding &Found);

/// The calls of the cycle; of a long one, the first few.
std::vector<Remark> callNotesOf(const Finding &Found);

/// The form and its memory, or the reason and the advice; then the notes.
std::vector<Remark> outcomeNotesOf(const Proposal &P);

/// Both of the above.
std::vector<Remark> notesOf(const Proposal &P);

/// Such as "1 file" and "2 files".
std::string counted(size_t Count, StringRef Noun);

} // namespace clang::unrecurse::tool

#endif
