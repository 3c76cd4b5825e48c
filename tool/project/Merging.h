// Merges what separate translation units have found: their proposals for the
// same functions, and their call graphs.
#ifndef UNRECURSE_TOOL_PROJECT_MERGING_H
#define UNRECURSE_TOOL_PROJECT_MERGING_H

#include "rewriters/CallSummary.h"
#include "tool/engine/Proposal.h"

namespace clang::unrecurse::tool {

/// What one translation unit proposes for a group.
struct UnitProposal {
  Proposal *Proposed;
  /// The index of the unit, and the path of its main file.
  size_t Unit;
  StringRef MainFile;
};

/// The proposals of different units for groups that have a member in common.
class ProposalSet {
public:
  /// Partitions \p All by group. If some units instantiate a template, the
  /// proposals of the others are dropped.
  static std::vector<ProposalSet> gather(ArrayRef<UnitProposal> All);

  ArrayRef<UnitProposal> candidates() const { return Candidates; }

  /// Whether all units can rewrite the same group, but in different ways.
  bool hasConflictingFixes() const;

  /// Returns the rewrite that all agree on, or else a refusal. Moves from the
  /// proposals.
  Proposal merge();

private:
  const UnitProposal *firstConflict() const;
  const UnitProposal *firstOtherGroup() const;
  void mergePreludes();

  /// Never empty; the largest group comes first.
  std::vector<UnitProposal> Candidates;
};

struct CrossUnitCycle {
  /// It never has a rewrite.
  Finding Found;
  /// The index of one of the units that it runs through.
  size_t Unit;
};

/// Finds the cycles that no unit can see alone. A symbol that several files
/// define belongs to several programs, so calls to it are not followed.
std::vector<CrossUnitCycle>
findCrossUnitCycles(ArrayRef<const CallSummary *> Units);

} // namespace clang::unrecurse::tool

#endif
