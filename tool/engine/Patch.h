// Combines several fixes into one set of edits, with one prelude for each file
// and the support headers that they include.
#ifndef UNRECURSE_TOOL_ENGINE_PATCH_H
#define UNRECURSE_TOOL_ENGINE_PATCH_H

#include "tool/engine/Edits.h"
#include "tool/engine/Proposal.h"
#include "llvm/ADT/STLExtras.h"

namespace clang::unrecurse::tool {

struct OwnedEdit : Edit {
  const Proposal *Owner = nullptr;
};

/// The edits of \p Fixes in order, no two at one offset. A file's prelude
/// belongs to the first fix that needs one there.
std::vector<OwnedEdit> ownedEditsOf(ArrayRef<const Proposal *> Fixes,
                                    const Sources &Files);

std::vector<Edit> editsOf(ArrayRef<const Proposal *> Fixes,
                          const Sources &Files);

/// \p Fixes without those whose rewrite is part of another.
template <typename ProposalType>
std::vector<ProposalType *> withoutAbsorbed(ArrayRef<ProposalType *> Fixes) {
  std::set<std::string> Absorbed;
  for (const Proposal *P : Fixes)
    Absorbed.insert(P->Absorbed.begin(), P->Absorbed.end());
  std::vector<ProposalType *> Outer = Fixes;
  llvm::erase_if(Outer, [&](auto *P) { return Absorbed.contains(keyOf(*P)); });
  return Outer;
}

/// The pairs of \p Fixes that change the same text, each in source order. A fix
/// that another has absorbed does not count.
std::vector<std::pair<Proposal *, Proposal *>>
findOverlaps(ArrayRef<Proposal *> Fixes);

/// Withholds fixes until none overlap.
void withholdOverlaps(MutableArrayRef<Proposal> All);

/// Fails if \p Path holds anything but a support header that new code can use.
llvm::Error checkSupportHeader(StringRef Path);

/// Whether \p Path holds a usable support header, with LF or CRLF line ends.
bool isCurrentSupportHeader(StringRef Path);

/// The support headers that \p Fixes include, with the text they must have.
FileTexts supportHeadersOf(ArrayRef<const Proposal *> Fixes);

/// The same, but only the headers that do not exist yet.
FileTexts supportHeadersToWrite(ArrayRef<const Proposal *> Fixes);

} // namespace clang::unrecurse::tool

#endif
