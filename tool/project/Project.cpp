#include "tool/project/Project.h"
#include "matchers/preprocessor/Preprocessing.h"
#include "tool/engine/Forms.h"
#include "tool/engine/NoLint.h"
#include "tool/engine/Patch.h"
#include "tool/engine/Stages.h"
#include "tool/project/Workers.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SetOperations.h"

namespace clang::unrecurse::tool {

void Project::forEachUnit(ArrayRef<size_t> Indices, StringRef Activity,
                          llvm::function_ref<void(size_t)> Job) {
  for (size_t Crashed : runJobs(Indices.size(), Threads, Activity,
                                [&](size_t I) { Job(Indices[I]); }))
    Units[Indices[Crashed]].fail("Clang or unrecurse crashed while " +
                                 Activity + " it");
}

std::vector<ProposalSet> Project::proposalSets() {
  std::vector<UnitProposal> Candidates;
  for (auto [Index, Unit] : llvm::enumerate(Units))
    for (Proposal &P : Unit.Proposals)
      Candidates.push_back({&P, Index, Unit.Compile.File});
  return ProposalSet::gather(Candidates);
}

void Project::retryConflictsAsFrames() {
  std::map<size_t, std::set<std::string>> Disputed;
  for (const ProposalSet &Each : proposalSets())
    if (Each.hasConflictingFixes())
      for (const UnitProposal &O : Each.candidates())
        if (O.Proposed->Rewrite->Shape != Form::Frames)
          Disputed[O.Unit].insert(keyOf(*O.Proposed));
  forEachUnit(llvm::to_vector(llvm::make_first_range(Disputed)),
              "reconsidering", [&](size_t Index) {
                Units[Index].reconsiderAsFrames(Disputed.at(Index), Files);
              });
}

void Project::withholdWhereUnitsFailed() {
  for (const TranslationUnit &Unit : Units)
    if (Unit.failed())
      for (Proposal &P : Proposals)
        if (Unit.isAffectedBy(P))
          withhold(P,
                   displayPath(Unit.Compile.File) +
                       " reads this code too, and could not be analysed",
                   "mend that file, then run again");
}

void Project::addCrossUnitCycles() {
  std::vector<const CallSummary *> Summaries;
  for (const TranslationUnit &Unit : units())
    Summaries.push_back(&Unit.Calls);
  for (auto &[Found, Unit] : findCrossUnitCycles(Summaries)) {
    const Configuration &Config = Units[Unit].Config;
    if (Config.concerns(Found) &&
        !Config.DisabledChecks.contains(checkOf(Found)) &&
        (!Recent || Recent->touch(Found, Files)))
      Proposals.push_back({std::move(Found)});
  }
}

void Project::examineUnits(ArrayRef<size_t> Indices) {
  forEachUnit(Indices, "analysing", [&](size_t Index) {
    Units[Index].examine(Files, Recent, /*Linked=*/OwnUnits > 1);
  });
}

static bool hasLongJump(StringRef Text) {
  return Text.contains("jmp") && hasIdentifier(Text, namesLongJump);
}

/// A `longjmp` in one file may leave through the frames of any other.
void Project::shareLongJumps(MutableArrayRef<TranslationUnit> OtherShards) {
  llvm::StringMap<bool> Known;
  auto Jumps = [&](StringRef File) {
    auto [Entry, IsNew] = Known.try_emplace(File);
    if (IsNew)
      Entry->second = hasLongJump(readFile(File).value_or(""));
    return Entry->second;
  };
  auto SeesJump = [&](const TranslationUnit &Unit) {
    return Jumps(Unit.Compile.File) || llvm::any_of(Unit.filesRead(), Jumps);
  };
  if (Units.size() + OtherShards.size() == 1 ||
      (llvm::none_of(Units, SeesJump) && llvm::none_of(OtherShards, SeesJump)))
    return;
  std::vector<size_t> Stale;
  for (auto [Index, Unit] : llvm::enumerate(Units)) {
    Unit.Config.Wanted.OtherFilesUseLongJump = true;
    if (!SeesJump(Unit) && !fixesIn(Unit.Proposals).empty())
      Stale.push_back(Index);
  }
  for (TranslationUnit &Unit : OtherShards)
    Unit.Config.Wanted.OtherFilesUseLongJump = true;
  examineUnits(Stale);
}

/// The files that this shard would edit, and transitively all that share a fix
/// with them.
std::set<std::string> Project::sharedFiles() const {
  std::set<std::string> Tied;
  for (bool Grown = true; std::exchange(Grown, false);)
    for (auto [Index, Unit] : llvm::enumerate(Units))
      for (const Proposal *P : fixesIn(Unit.Proposals))
        if (std::set<std::string> Edited = filesEditedBy(*P);
            Index < OwnUnits || llvm::set_intersects(Edited, Tied))
          Grown |= llvm::set_union(Tied, Edited);
  return Tied;
}

void Project::examineOtherShards(std::vector<TranslationUnit> OtherShards) {
  std::set<std::string> Headers = sharedFiles();
  for (const TranslationUnit &Unit : Units)
    Headers.erase(Unit.Compile.File);
  if (Headers.empty())
    return;
  // A unit that crashes here has still recorded the files that it read before.
  runJobs(OtherShards.size(), Threads, "scanning",
          [&](size_t Index) { OtherShards[Index].scan(Files); });
  std::set<std::string> Contested;
  for (size_t Examined = 0;
       std::exchange(Examined, Units.size()) < Units.size();) {
    Contested = sharedFiles();
    for (TranslationUnit &Unit : std::exchange(OtherShards, {})) {
      bool Reads = llvm::any_of(
          Contested, [&](StringRef File) { return Unit.reads(File); });
      (Reads ? Units : OtherShards).push_back(std::move(Unit));
    }
    examineUnits(llvm::to_vector(llvm::seq(Examined, Units.size())));
  }
  // The rest of what they found is for their own shards to report.
  for (TranslationUnit &Unit : llvm::drop_begin(Units, OwnUnits))
    llvm::erase_if(Unit.Proposals, [&](const Proposal &P) {
      return llvm::none_of(P.Members, [&](const Member &M) {
        return Contested.contains(M.Where.File);
      });
    });
}

void Project::examine(std::vector<TranslationUnit> OtherShards) {
  examineUnits(llvm::to_vector(llvm::seq(Units.size())));
  shareLongJumps(OtherShards);
  if (!OtherShards.empty())
    examineOtherShards(std::move(OtherShards));
  retryConflictsAsFrames();
  for (ProposalSet &Each : proposalSets())
    if (Proposal Merged = Each.merge(); !Merged.Suppressed)
      Proposals.push_back(std::move(Merged));
  addCrossUnitCycles();
  for (TranslationUnit &Unit : Units)
    Unit.Proposals = {};
  std::ranges::stable_sort(Proposals, {}, [](const Proposal &P) {
    return std::tie(P.Members[0].Where.File, P.Members[0].Where.Offset);
  });
  withholdWhereUnitsFailed();
  withholdOverlaps(Proposals);
}

std::vector<const Proposal *> Project::fixesFor(const TranslationUnit &Unit) {
  std::vector<const Proposal *> Fixes;
  for (const Proposal &P : Proposals)
    if (Unit.isAffectedBy(P))
      Fixes.push_back(&P);
  return Fixes;
}

void Project::recheckFixes() {
  // Withholding a fix changes the text that other units have checked, so this
  // repeats until nothing changes.
  std::vector<std::vector<const Proposal *>> Passed(Units.size());
  while (true) {
    std::vector<size_t> Due;
    for (auto [Index, Unit] : llvm::enumerate(Units))
      if (auto Fixes = fixesFor(Unit);
          !Fixes.empty() && Fixes != Passed[Index]) {
        Passed[Index] = std::move(Fixes);
        Due.push_back(Index);
      }
    if (Due.empty())
      return;
    std::vector<std::vector<Fault>> Faults(Units.size());
    forEachUnit(Due, "re-checking", [&](size_t Index) {
      Faults[Index] = recheck(Passed[Index], *Units[Index].Reader, Files);
    });
    for (size_t Index : Due)
      for (const Fault &Each : Faults[Index]) {
        llvm::erase(Passed[Index], Each.Culprit);
        std::string Where =
            Units.size() > 1 ? " (as compiled in " +
                                   displayPath(Units[Index].Compile.File) + ")"
                             : "";
        if (Proposal &Culprit = Proposals[Each.Culprit - Proposals.data()];
            Culprit.Rewrite)
          withholdAsFault(Culprit, Each.Symptom + Where);
      }
    withholdWhereUnitsFailed();
  }
}

void Project::dropSuppressed() {
  NoLintComments Comments(Files);
  llvm::erase_if(Proposals, [&](const Proposal &P) {
    return !P.Rewrite && Comments.suppresses(P);
  });
}

} // namespace clang::unrecurse::tool
