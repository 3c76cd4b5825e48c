#include "tool/project/Project.h"
#include "matchers/preprocessor/Preprocessing.h"
#include "tool/engine/Forms.h"
#include "tool/engine/NoLint.h"
#include "tool/engine/Patch.h"
#include "tool/engine/Recheck.h"
#include "tool/project/CrossUnitCycles.h"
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

std::vector<Debate> Project::debates() {
  std::vector<Opinion> Opinions;
  for (auto [Index, Unit] : llvm::enumerate(Units))
    for (Proposal &P : Unit.Proposals)
      Opinions.push_back({&P, Index, Unit.Compile.File});
  return Debate::gather(Opinions);
}

void Project::retryRivalsAsFrames() {
  std::map<size_t, std::set<std::string>> Disputed;
  for (const Debate &Each : debates())
    if (Each.hasRivalFixes())
      for (const Opinion &O : Each.opinions())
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

void Project::examineFrom(size_t First) {
  examineUnits(llvm::to_vector(llvm::seq(First, Units.size())));
}

static bool hasLongJump(StringRef Text) {
  return Text.contains("jmp") && hasIdentifier(Text, namesLongJump);
}

/// A `longjmp` in one file may leave through the frames of any other.
void Project::shareLongJumps(MutableArrayRef<TranslationUnit> Strangers) {
  llvm::StringMap<bool> Known;
  auto Jumps = [&](StringRef File) {
    auto [Entry, IsNew] = Known.try_emplace(File);
    if (IsNew)
      if (auto Text = llvm::MemoryBuffer::getFile(File))
        Entry->second = hasLongJump((*Text)->getBuffer());
    return Entry->second;
  };
  auto SeesJump = [&](const TranslationUnit &Unit) {
    return Jumps(Unit.Compile.File) || llvm::any_of(Unit.filesRead(), Jumps);
  };
  if (Units.size() + Strangers.size() == 1 ||
      (llvm::none_of(Units, SeesJump) && llvm::none_of(Strangers, SeesJump)))
    return;
  std::vector<size_t> Misled;
  for (auto [Index, Unit] : llvm::enumerate(Units)) {
    Unit.Config.Wanted.OtherFilesUseLongJump = true;
    if (!SeesJump(Unit) && !fixesIn(ArrayRef(Unit.Proposals)).empty())
      Misled.push_back(Index);
  }
  for (TranslationUnit &Unit : Strangers)
    Unit.Config.Wanted.OtherFilesUseLongJump = true;
  examineUnits(Misled);
}

/// The files that the own units would edit, and all that fixes tie to them.
std::set<std::string> Project::filesToSettle() const {
  std::set<std::string> Tied;
  for (bool Grown = true; std::exchange(Grown, false);)
    for (auto [Index, Unit] : llvm::enumerate(Units))
      for (const Proposal *P : fixesIn(ArrayRef(Unit.Proposals)))
        if (std::set<std::string> Edited = filesEditedBy(*P);
            Index < OwnUnits || llvm::set_intersects(Edited, Tied))
          Grown |= llvm::set_union(Tied, Edited);
  return Tied;
}

void Project::consult(std::vector<TranslationUnit> Strangers) {
  std::set<std::string> Headers = filesToSettle();
  for (const TranslationUnit &Unit : Units)
    Headers.erase(Unit.Compile.File);
  if (Headers.empty())
    return;
  // One that crashes here has still told what it read before.
  runJobs(Strangers.size(), Threads, "scanning",
          [&](size_t Index) { Strangers[Index].scan(Files); });
  std::set<std::string> Contested;
  for (size_t Examined = 0;
       std::exchange(Examined, Units.size()) < Units.size();) {
    Contested = filesToSettle();
    for (TranslationUnit &Unit : std::exchange(Strangers, {})) {
      bool Reads = llvm::any_of(
          Contested, [&](StringRef File) { return Unit.reads(File); });
      (Reads ? Units : Strangers).push_back(std::move(Unit));
    }
    examineFrom(Examined);
  }
  // The rest of what they found is for their own shards to report.
  for (TranslationUnit &Unit : llvm::drop_begin(Units, OwnUnits))
    llvm::erase_if(Unit.Proposals, [&](const Proposal &P) {
      return llvm::none_of(P.Members, [&](const Member &M) {
        return Contested.contains(M.Where.File);
      });
    });
}

void Project::examine(std::vector<TranslationUnit> Strangers) {
  examineFrom(0);
  shareLongJumps(Strangers);
  if (!Strangers.empty())
    consult(std::move(Strangers));
  retryRivalsAsFrames();
  for (Debate &Each : debates())
    if (Proposal Settled = Each.settle(); !Settled.Silenced)
      Proposals.push_back(std::move(Settled));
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
  // A fix that one unit rejects changes what the others have passed.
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
        llvm::erase(Passed[Index], Each.Guilty);
        std::string Where =
            Units.size() > 1 ? " (as compiled in " +
                                   displayPath(Units[Index].Compile.File) + ")"
                             : "";
        if (Proposal &Guilty = Proposals[Each.Guilty - Proposals.data()];
            Guilty.Rewrite)
          withholdAsFault(Guilty, Each.Symptom + Where);
      }
    withholdWhereUnitsFailed();
  }
}

void Project::dropSilenced() {
  NoLintComments Comments(Files);
  llvm::erase_if(Proposals, [&](const Proposal &P) {
    return !P.Rewrite && Comments.silence(P);
  });
}

} // namespace clang::unrecurse::tool
