// The messages for a finding, which all output formats share.
#ifndef UNRECURSE_TOOL_ENGINE_MESSAGES_H
#define UNRECURSE_TOOL_ENGINE_MESSAGES_H

#include "tool/engine/Proposal.h"

namespace clang::unrecurse::tool {

/// Such as "'even' and 'odd' call each other".
std::string headlineOf(const Finding &Found);

/// A note for each call of the cycle, up to a limit.
std::vector<Remark> callNotesOf(const Finding &Found);

/// The form and its memory, or the reason and the advice; then the notes.
std::vector<Remark> outcomeNotesOf(const Proposal &P);

/// Both of the above.
std::vector<Remark> notesOf(const Proposal &P);

/// Such as "1 file" and "2 files".
std::string counted(size_t Count, StringRef Noun);

} // namespace clang::unrecurse::tool

#endif
