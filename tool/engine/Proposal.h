// A finding on its way to the user.
#ifndef UNRECURSE_TOOL_ENGINE_PROPOSAL_H
#define UNRECURSE_TOOL_ENGINE_PROPOSAL_H

#include "rewriters/result/Finding.h"
#include "clang/Basic/LLVM.h"
#include "llvm/ADT/ArrayRef.h"

namespace clang::unrecurse::tool {

struct Proposal : Finding {
  /// What its translation unit was analysed with.
  Settings Wanted;
  /// The keys of the groups inside its bodies whose rewrites its own contains.
  std::set<std::string> Absorbed;
  /// The user does not want to hear of it, nor to have it rewritten.
  bool Silenced = false;
  /// Whether the rewrite is on the disk.
  bool Written = false;
};

/// Tells a function from all others, in every translation unit.
std::string keyOf(const Position &Where, StringRef Name);
inline std::string keyOf(const Member &M) { return keyOf(M.Where, M.Name); }
std::string keyOf(const Finding &Found);

/// The files that its rewrite edits, if it has one.
std::set<std::string> filesEditedBy(const Finding &Found);

/// Takes the rewrite away.
void withhold(Proposal &P, std::string Reason, std::string Advice = "");

/// Takes the rewrite away because of a fault in this tool.
void withholdAsFault(Proposal &P, StringRef Symptom);

/// Those that have a rewrite and are not silenced.
std::vector<Proposal *> fixesIn(MutableArrayRef<Proposal> All);
std::vector<const Proposal *> fixesIn(ArrayRef<Proposal> All);

} // namespace clang::unrecurse::tool

#endif
