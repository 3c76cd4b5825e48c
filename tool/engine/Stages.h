// The stages that take the findings of a translation unit to checked and
// applied fixes, in the order in which they run.
#ifndef UNRECURSE_TOOL_ENGINE_STAGES_H
#define UNRECURSE_TOOL_ENGINE_STAGES_H

#include "tool/engine/Parser.h"
#include "tool/engine/Proposal.h"

namespace clang::unrecurse::tool {

/// Turns findings into proposals for the original text. A group that must be
/// prepared first, or that has another recursive group inside it, is parsed
/// again. \p Filter may suppress a proposal or withhold its rewrite before that
/// becomes part of another.
std::vector<Proposal> propose(std::vector<Finding> Findings,
                              const Settings &Wanted, const Parser &Unit,
                              const Sources &Files,
                              llvm::function_ref<void(Proposal &)> Filter);

/// Formats the edits of \p Fixes with the .clang-format that applies to their
/// file, if any. Returns a message for each style that cannot be read.
std::set<std::string> restyle(ArrayRef<Proposal *> Fixes, const Sources &Files);

/// Withholds the fixes that would have to write a byte that is not UTF-8.
void withholdUnexportable(MutableArrayRef<Proposal> All, const Sources &Files);

struct Fault {
  const Proposal *Culprit;
  std::string Symptom;
};

/// Returns the fixes without which the rest of \p Fixes pass in \p Unit. If all
/// pass, this takes one parse.
std::vector<Fault> recheck(std::vector<const Proposal *> Fixes,
                           const Parser &Unit, const Sources &Files);

/// Withholds the fixes for files that are read-only or have changed since they
/// were read. Returns a message for each such file.
std::vector<std::string> withholdUnwritable(MutableArrayRef<Proposal> All,
                                            const Sources &Files);

/// Replaces or creates all \p Texts, keeping modes and owners. On failure, no
/// file has changed.
llvm::Error writeFiles(const FileTexts &Texts);

/// The edits of each fix, split so that bytes that are not UTF-8 stay in the
/// file. \p Trim leaves out the unchanged lines at both ends.
std::map<const Proposal *, std::vector<Edit>>
exportableEdits(ArrayRef<const Proposal *> Fixes, const Sources &Files,
                bool Trim);

} // namespace clang::unrecurse::tool

#endif
