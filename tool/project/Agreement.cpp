#include "tool/project/Agreement.h"
#include "tool/engine/Sources.h"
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

/// Joins the opinions of different units that share a subject.
static llvm::IntEqClasses relate(ArrayRef<Opinion> Opinions) {
  llvm::IntEqClasses Classes(Opinions.size());
  llvm::StringMap<unsigned> FirstMention;
  for (auto [Index, Each] : llvm::enumerate(Opinions))
    for (const std::string &Key : subjectsOf(*Each.Proposed)) {
      unsigned First = FirstMention.try_emplace(Key, Index).first->second;
      if (Opinions[First].Unit != Each.Unit)
        Classes.join(First, Index);
    }
  Classes.compress();
  return Classes;
}

std::vector<Debate> Debate::gather(ArrayRef<Opinion> Opinions) {
  llvm::IntEqClasses Classes = relate(Opinions);
  std::vector<Debate> Debates(Classes.getNumClasses());
  for (auto [Index, Each] : llvm::enumerate(Opinions))
    Debates[Classes[Index]].Opinions.push_back(Each);
  auto IsInformed = [](const Opinion &O) { return O.Proposed->Instantiated; };
  for (Debate &Each : Debates) {
    if (llvm::any_of(Each.Opinions, IsInformed))
      llvm::erase_if(Each.Opinions, std::not_fn(IsInformed));
    llvm::stable_sort(Each.Opinions, [](const Opinion &A, const Opinion &B) {
      return A.Proposed->Members.size() > B.Proposed->Members.size();
    });
  }
  return Debates;
}

static bool declines(const Opinion &O) { return !O.Proposed->Rewrite; }

const Opinion *Debate::firstOtherGroup() const {
  std::string Key = keyOf(*Opinions[0].Proposed);
  auto Other = llvm::find_if(
      Opinions, [&](const Opinion &O) { return keyOf(*O.Proposed) != Key; });
  return Other == Opinions.end() ? nullptr : &*Other;
}

const Opinion *Debate::firstRival() const {
  const std::vector<Edit> &Edits = Opinions[0].Proposed->Rewrite->Edits;
  auto Rival = llvm::find_if(Opinions, [&](const Opinion &O) {
    return !std::ranges::is_permutation(O.Proposed->Rewrite->Edits, Edits);
  });
  return Rival == Opinions.end() ? nullptr : &*Rival;
}

bool Debate::hasRivalFixes() const {
  return llvm::none_of(Opinions, declines) && !firstOtherGroup() &&
         firstRival();
}

/// One unit may happen to have an include that another lacks.
void Debate::widenPreludes() {
  std::vector<Prelude> &Needs = Opinions[0].Proposed->Rewrite->Preludes;
  for (const Opinion &Other : llvm::drop_begin(Opinions))
    for (const Prelude &Need : Other.Proposed->Rewrite->Preludes)
      if (!llvm::is_contained(Needs, Need))
        Needs.push_back(Need);
}

Proposal Debate::settle() {
  Proposal &Settled = *Opinions[0].Proposed;
  auto Disagree = [&](const Opinion &Other, StringRef How) {
    withhold(Settled,
             llvm::formatv("{0} and {1} {2}", displayPath(Opinions[0].MainFile),
                           displayPath(Other.MainFile), How),
             "one text must serve both; run on one of them alone to see its "
             "rewrite");
  };
  for (const Opinion &Other : Opinions) {
    Settled.OnlyPossible &= Other.Proposed->OnlyPossible;
    Settled.Silenced |= Other.Proposed->Silenced;
  }
  if (auto Objection = llvm::find_if(Opinions, declines);
      Objection != Opinions.end()) {
    if (Settled.Rewrite) {
      const Proposal &Declined = *Objection->Proposed;
      withhold(Settled,
               Declined.Declined.Text + " (as compiled in " +
                   displayPath(Objection->MainFile) + ")",
               Declined.Advice);
      Settled.Declined.Where = Declined.Declined.Where;
    }
  } else if (const Opinion *Other = firstOtherGroup()) {
    Disagree(*Other, "see different functions on this cycle");
  } else if (const Opinion *Rival = firstRival()) {
    Disagree(*Rival, "need different rewrites of it");
  } else {
    widenPreludes();
  }
  return std::move(Settled);
}

} // namespace clang::unrecurse::tool
