// A finding, with what the engine decides about it before it is reported.
#ifndef UNRECURSE_TOOL_ENGINE_PROPOSAL_H
#define UNRECURSE_TOOL_ENGINE_PROPOSAL_H

#include "tool/engine/Sources.h"
#include "llvm/ADT/ArrayRef.h"

namespace clang::unrecurse::tool {

struct Proposal : Finding {
  /// What its translation unit was analysed with.
  Settings Wanted;
  /// The keys of the groups inside its bodies whose rewrites its own contains.
  std::set<std::string> Absorbed;
  /// A filter or a NOLINT comment keeps it from being reported and rewritten.
  bool Suppressed = false;
  /// The configuration selects it only by the check of its former form.
  bool KeepsFormerCheck = false;
  /// Whether the rewrite is on the disk.
  bool Written = false;
};

/// Identifies a function or a group across translation units.
std::string keyOf(const Position &Where, StringRef Name);
inline std::string keyOf(const Member &M) { return keyOf(M.Where, M.Name); }
std::string keyOf(const Finding &Found);

/// The files that its rewrite edits, if it has one.
std::set<std::string> filesEditedBy(const Finding &Found);

/// Replaces the rewrite with a refusal.
void withhold(Proposal &P, std::string Reason, std::string Advice = "");

/// Withholds the rewrite because of a bug in this tool.
void withholdAsFault(Proposal &P, StringRef Symptom);

/// Pointers to the proposals that have a rewrite and are not suppressed.
template <typename Proposals> auto fixesIn(Proposals &&All) {
  std::vector<decltype(All.data())> Fixes;
  for (auto &P : All)
    if (P.Rewrite && !P.Suppressed)
      Fixes.push_back(&P);
  return Fixes;
}

} // namespace clang::unrecurse::tool

#endif
