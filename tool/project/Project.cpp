#include "tool/project/Project.h"
#include "tool/engine/NoLint.h"
#include "tool/engine/Patch.h"
#include "tool/engine/Recheck.h"
#include "tool/project/Workers.h"
#include "llvm/ADT/Sequence.h"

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
                TranslationUnit &Unit = Units[Index];
                for (Proposal &General :
                     Unit.proposeFrames(Disputed.at(Index), Files))
                  for (Proposal &Old : Unit.Proposals)
                    if (keyOf(Old) == keyOf(General))
                      Old = General;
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

void Project::examine(TranslationUnit::Filter Wants) {
  forEachUnit(
      llvm::to_vector(llvm::seq(Units.size())), "analysing",
      [&](size_t Index) { Units[Index].examine(Files, Wants, nullptr); });
  retryRivalsAsFrames();
  for (Debate &Each : debates())
    Proposals.push_back(Each.settle());
  for (TranslationUnit &Unit : Units)
    Unit.Proposals = {};
  std::ranges::stable_sort(Proposals, {}, [](const Proposal &P) {
    return std::tie(P.Members[0].Where.File, P.Members[0].Where.Offset);
  });
  llvm::erase_if(Proposals, std::mem_fn(&Proposal::Silenced));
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
