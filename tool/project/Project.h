// Analyses any number of translation units, and merges their results into one
// list of checked proposals.
#ifndef UNRECURSE_TOOL_PROJECT_PROJECT_H
#define UNRECURSE_TOOL_PROJECT_PROJECT_H

#include "tool/project/Merging.h"
#include "tool/project/TranslationUnit.h"

namespace clang::unrecurse::tool {

class Project {
public:
  /// If \p Recent is set, only the groups that those changes touch or create
  /// are reported.
  Project(std::vector<TranslationUnit> Units, unsigned Threads, Changes *Recent)
      : Units(std::move(Units)), OwnUnits(this->Units.size()), Threads(Threads),
        Recent(Recent) {}

  /// Finds each group once, in source order. A fix for a header is merged with
  /// the proposals of those of \p OtherShards that read it, so that it comes
  /// out as in a run over all units.
  void examine(std::vector<TranslationUnit> OtherShards);

  /// Withholds each fix that fails in a unit that reads a file that it edits.
  void recheckFixes();

  /// Drops the groups without a fix that a NOLINT comment suppresses.
  void dropSuppressed();

  /// The units of this shard.
  ArrayRef<TranslationUnit> units() const {
    return ArrayRef(Units).take_front(OwnUnits);
  }

  Sources Files;
  std::vector<Proposal> Proposals;

private:
  void forEachUnit(ArrayRef<size_t> Indices, StringRef Activity,
                   llvm::function_ref<void(size_t)> Job);
  void examineUnits(ArrayRef<size_t> Indices);
  void shareLongJumps(MutableArrayRef<TranslationUnit> OtherShards);
  std::set<std::string> sharedFiles() const;
  void examineOtherShards(std::vector<TranslationUnit> OtherShards);
  std::vector<ProposalSet> proposalSets();
  void retryConflictsAsFrames();
  void addCrossUnitCycles();
  void withholdWhereUnitsFailed();
  std::vector<const Proposal *> fixesFor(const TranslationUnit &Unit);

  /// The units of this shard, followed by those of other shards that were
  /// analysed for their headers.
  std::vector<TranslationUnit> Units;
  size_t OwnUnits;
  unsigned Threads;
  Changes *Recent;
};

} // namespace clang::unrecurse::tool

#endif
