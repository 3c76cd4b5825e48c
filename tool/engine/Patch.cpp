#include "tool/engine/Patch.h"
#include "rewriters/result/Prelude.h"
#include "llvm/Support/FormatVariadic.h"

namespace clang::unrecurse::tool {

static std::vector<OwnedEdit> preludesOf(ArrayRef<const Proposal *> Fixes,
                                         const Sources &Files) {
  std::map<std::string, std::vector<Prelude>> Needs;
  std::map<std::string, const Proposal *> Owners;
  for (const Proposal *P : Fixes)
    for (const Prelude &Need : P->Rewrite->Preludes) {
      Needs[Need.File].push_back(Need);
      Owners.emplace(Need.File, P);
    }
  std::vector<OwnedEdit> Edits;
  for (const auto &[File, Owner] : Owners)
    if (auto E = preludeEdit(Needs[File], Files.textOf(File), Owner->Wanted))
      Edits.push_back({std::move(*E), Owner});
  return Edits;
}

std::vector<OwnedEdit> ownedEditsOf(ArrayRef<const Proposal *> Fixes,
                                    const Sources &Files) {
  std::vector<const Proposal *> Outer = withoutAbsorbed(Fixes);
  std::vector<OwnedEdit> Edits = preludesOf(Outer, Files);
  for (const Proposal *P : Outer)
    for (const Edit &E : P->Rewrite->Edits)
      Edits.push_back({E, P});
  llvm::stable_sort(Edits, precedes);
  // Other tools refuse two edits at one offset, or order them as they like.
  std::vector<OwnedEdit> Joined;
  for (OwnedEdit &E : Edits) {
    if (!Joined.empty() && Joined.back().Offset == E.Offset &&
        Joined.back().File == E.File) {
      E.Text.insert(0, Joined.back().Text);
      Joined.pop_back();
    }
    Joined.push_back(std::move(E));
  }
  return Joined;
}

std::vector<Edit> editsOf(ArrayRef<const Proposal *> Fixes,
                          const Sources &Files) {
  std::vector<OwnedEdit> Edits = ownedEditsOf(Fixes, Files);
  return {Edits.begin(), Edits.end()};
}

std::vector<std::pair<Proposal *, Proposal *>>
findOverlaps(ArrayRef<Proposal *> Fixes) {
  using Claim = std::pair<const Edit *, Proposal *>;
  std::vector<Claim> Claims;
  for (Proposal *P : withoutAbsorbed(Fixes))
    for (const Edit &E : P->Rewrite->Edits)
      Claims.emplace_back(&E, P);
  llvm::stable_sort(Claims, [](const Claim &A, const Claim &B) {
    return precedes(*A.first, *B.first);
  });
  std::vector<std::pair<Proposal *, Proposal *>> Pairs;
  for (auto First = Claims.begin(); First != Claims.end(); ++First)
    for (auto Next = First + 1;
         Next != Claims.end() && overlap(*First->first, *Next->first); ++Next)
      if (First->second != Next->second)
        Pairs.emplace_back(First->second, Next->second);
  return Pairs;
}

void withholdOverlaps(MutableArrayRef<Proposal> All) {
  // Withholding a fix brings back those that it had absorbed.
  for (auto Pairs = findOverlaps(fixesIn(All)); !Pairs.empty();
       Pairs = findOverlaps(fixesIn(All)))
    for (auto [Outer, Inner] : Pairs)
      if (Outer->Rewrite && Inner->Rewrite)
        withhold(*Outer,
                 llvm::formatv("the rewrite of '{0}' changes the same text",
                               Inner->Members.front().Name),
                 "apply that fix, then run again");
}

} // namespace clang::unrecurse::tool
