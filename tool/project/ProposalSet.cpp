// A function in a header is analysed once for each translation unit that
// includes it. This file merges the proposals into one.
#include "tool/engine/Sources.h"
#include "tool/project/Merging.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/Support/FormatVariadic.h"

namespace clang::unrecurse::tool {

/// What a pointer may hold differs from unit to unit, so an indirect finding is
/// the same as another only if all their members are.
static std::vector<std::string> subjectsOf(const Finding &Found) {
  if (Found.Indirect)
    return {keyOf(Found)};
  std::vector<std::string> Keys;
  for (const Member &M : Found.Members)
    Keys.push_back(keyOf(M));
  return Keys;
}

/// Puts proposals of different units in one class if they share a subject.
static llvm::IntEqClasses relate(ArrayRef<UnitProposal> Candidates) {
  llvm::IntEqClasses Classes(Candidates.size());
  llvm::StringMap<unsigned> FirstMention;
  for (auto [Index, Each] : llvm::enumerate(Candidates))
    for (const std::string &Key : subjectsOf(*Each.Proposed)) {
      unsigned First = FirstMention.try_emplace(Key, Index).first->second;
      if (Candidates[First].Unit != Each.Unit)
        Classes.join(First, Index);
    }
  Classes.compress();
  return Classes;
}

std::vector<ProposalSet>
ProposalSet::gather(ArrayRef<UnitProposal> Candidates) {
  llvm::IntEqClasses Classes = relate(Candidates);
  std::vector<ProposalSet> Sets(Classes.getNumClasses());
  for (auto [Index, Each] : llvm::enumerate(Candidates))
    Sets[Classes[Index]].Candidates.push_back(Each);
  auto Instantiates = [](const UnitProposal &O) {
    return O.Proposed->Instantiated;
  };
  for (ProposalSet &Each : Sets) {
    if (llvm::any_of(Each.Candidates, Instantiates))
      llvm::erase_if(Each.Candidates, std::not_fn(Instantiates));
    llvm::stable_sort(
        Each.Candidates, [](const UnitProposal &A, const UnitProposal &B) {
          return A.Proposed->Members.size() > B.Proposed->Members.size();
        });
  }
  return Sets;
}

static bool declines(const UnitProposal &O) { return !O.Proposed->Rewrite; }

const UnitProposal *ProposalSet::firstOtherGroup() const {
  std::string Key = keyOf(*Candidates[0].Proposed);
  auto Other = llvm::find_if(Candidates, [&](const UnitProposal &O) {
    return keyOf(*O.Proposed) != Key;
  });
  return Other == Candidates.end() ? nullptr : &*Other;
}

const UnitProposal *ProposalSet::firstConflict() const {
  const std::vector<Edit> &Edits = Candidates[0].Proposed->Rewrite->Edits;
  auto Conflict = llvm::find_if(Candidates, [&](const UnitProposal &O) {
    return !std::ranges::is_permutation(O.Proposed->Rewrite->Edits, Edits);
  });
  return Conflict == Candidates.end() ? nullptr : &*Conflict;
}

bool ProposalSet::hasConflictingFixes() const {
  return llvm::none_of(Candidates, declines) && !firstOtherGroup() &&
         firstConflict();
}

/// One unit may happen to have an include that another lacks.
void ProposalSet::mergePreludes() {
  std::vector<Prelude> &Needs = Candidates[0].Proposed->Rewrite->Preludes;
  for (const UnitProposal &Other : llvm::drop_begin(Candidates))
    for (const Prelude &Need : Other.Proposed->Rewrite->Preludes)
      if (!llvm::is_contained(Needs, Need))
        Needs.push_back(Need);
}

Proposal ProposalSet::merge() {
  Proposal &Merged = *Candidates[0].Proposed;
  auto Disagree = [&](const UnitProposal &Other, StringRef How) {
    withhold(Merged,
             llvm::formatv("{0} and {1} {2}",
                           displayPath(Candidates[0].MainFile),
                           displayPath(Other.MainFile), How),
             "one text must serve both; run on one of them alone to see its "
             "rewrite");
  };
  for (const UnitProposal &Other : Candidates) {
    Merged.OnlyPossible &= Other.Proposed->OnlyPossible;
    Merged.Suppressed |= Other.Proposed->Suppressed;
  }
  if (auto Refusing = llvm::find_if(Candidates, declines);
      Refusing != Candidates.end()) {
    if (Merged.Rewrite) {
      const Proposal &Declined = *Refusing->Proposed;
      withhold(Merged,
               Declined.Declined.Text + " (as compiled in " +
                   displayPath(Refusing->MainFile) + ")",
               Declined.Advice);
      Merged.Declined.Where = Declined.Declined.Where;
    }
  } else if (const UnitProposal *Other = firstOtherGroup()) {
    Disagree(*Other, "see different functions on this cycle");
  } else if (const UnitProposal *Conflict = firstConflict()) {
    Disagree(*Conflict, "need different rewrites of it");
  } else {
    mergePreludes();
  }
  return std::move(Merged);
}

} // namespace clang::unrecurse::tool
