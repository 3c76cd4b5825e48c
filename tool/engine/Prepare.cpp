// Handles the groups whose text must be edited and analysed again before they
// can be rewritten.
#include "rewriters/Analyze.h"
#include "tool/engine/EditedFiles.h"
#include "tool/engine/Patch.h"
#include "tool/engine/Stages.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace clang::unrecurse::tool {

static constexpr int MostRounds = 8;

namespace {

/// Applies the preparations of some groups in memory and analyses them again,
/// until none asks for more.
class Preparer {
public:
  Preparer(ArrayRef<Proposal *> Subjects, const Parser &Unit,
           const Sources &Files, FileTexts Support)
      : Unit(Unit), Text(Files), Support(std::move(Support)) {
    for (const Proposal *P : Subjects) {
      for (const Member &M : P->Members)
        Owners[keyOf(M)] = Groups.size();
      Groups.push_back(*P);
    }
  }

  /// Returns the first error if the prepared text does not compile.
  std::optional<std::string> run() {
    for (int Round = 0; Round < MostRounds; ++Round) {
      std::vector<Edit> Edits = compatiblePreparations();
      if (Edits.empty())
        break;
      Text.apply(Edits);
      if (std::optional<std::string> Error = analyzeAgain())
        return Error;
    }
    return std::nullopt;
  }

  void storeIn(ArrayRef<Proposal *> Subjects) {
    for (auto [Subject, Group] : llvm::zip_equal(Subjects, Groups)) {
      Group.Preparation.clear();
      // The notes describe a preparation that is now discarded.
      if (!Group.Rewrite)
        Group.Notes.clear();
      *Subject = std::move(Group);
    }
  }

private:
  /// A group whose edits clash with another's asks again in the next round.
  std::vector<Edit> compatiblePreparations() const {
    std::vector<Edit> Taken;
    for (const Proposal &Group : Groups) {
      std::vector<Edit> Fresh = Group.Preparation;
      llvm::erase_if(
          Fresh, [&](const Edit &E) { return llvm::is_contained(Taken, E); });
      auto Clashes = [&](const Edit &E) {
        return llvm::any_of(Taken,
                            [&](const Edit &T) { return overlap(E, T); });
      };
      if (llvm::none_of(Fresh, Clashes))
        llvm::append_range(Taken, Fresh);
    }
    return Taken;
  }

  Proposal *groupOf(const Finding &Found) {
    if (Found.Indirect)
      return nullptr;
    for (const Member &M : Found.Members)
      if (auto Owner = Owners.find(keyOf(Text.original(M.Where), M.Name));
          Owner != Owners.end())
        return &Groups[Owner->second];
    return nullptr;
  }

  std::optional<std::string> analyzeAgain() {
    std::set<const Proposal *> Waiting;
    for (Proposal &Group : Groups)
      if (!std::exchange(Group.Preparation, {}).empty())
        Waiting.insert(&Group);
    FileTexts Replaced = Text.texts();
    Replaced.insert(Support.begin(), Support.end());
    ParseResult Result = Unit.parse(Replaced, [&](ASTContext &Ctx,
                                                  Preprocessor &PP) {
      auto Select = [&](const Finding &Found) {
        return Waiting.erase(groupOf(Found)) ? Interest::Rewrite
                                             : Interest::Skip;
      };
      for (const Finding &Found : analyze(Ctx, PP, Groups[0].Wanted, Select))
        update(*groupOf(Found), Found);
    });
    if (const CompileError *Error = Result.firstError())
      return Error->Message;
    return std::nullopt;
  }

  void update(Proposal &Group, const Finding &Found) const {
    if (Found.Rewrite)
      Group.Rewrite = Text.original(*Found.Rewrite);
    Group.Declined = {Text.original(Found.Declined.Where), Found.Declined.Text};
    Group.Advice = Found.Advice;
    Group.Preparation = Found.Preparation;
    Group.PlanDump = Found.PlanDump;
    for (const Remark &Note : Found.Notes) {
      Remark Mapped = {Text.original(Note.Where), Note.Text};
      if (llvm::none_of(Group.Notes, [&](const Remark &Known) {
            return Known.Where == Mapped.Where && Known.Text == Mapped.Text;
          }))
        Group.Notes.push_back(std::move(Mapped));
    }
  }

  const Parser &Unit;
  EditedFiles Text;
  FileTexts Support;
  /// Their preparations refer to the edited text, and all else to the original.
  std::vector<Proposal> Groups;
  llvm::StringMap<size_t> Owners;
};

} // namespace

/// Prepares all groups at once, and bisects if the result does not compile.
static void prepare(ArrayRef<Proposal *> Subjects, const Parser &Unit,
                    const Sources &Files, const FileTexts &Support = {}) {
  Preparer Attempt(Subjects, Unit, Files, Support);
  std::optional<std::string> Error = Attempt.run();
  if (!Error)
    return Attempt.storeIn(Subjects);
  if (Subjects.size() == 1)
    return withholdAsFault(*Subjects[0],
                           "the prepared code does not compile: " + *Error);
  prepare(Subjects.drop_front(Subjects.size() / 2), Unit, Files, Support);
  prepare(Subjects.take_front(Subjects.size() / 2), Unit, Files, Support);
}

static bool encloses(const Fix &Outer, const Fix &Inner) {
  return llvm::all_of(Inner.Edits, [&](const Edit &E) {
    return llvm::any_of(Outer.Edits, [&](const Edit &Body) {
      return Body.File == E.File && Body.Offset < E.Offset &&
             endOf(E) < endOf(Body);
    });
  });
}

/// Rewrites \p Outer anew from the text in which \p Inner are already loops.
/// If that fails it stays as it is, and so still overlaps them.
static bool absorb(Proposal &Outer, ArrayRef<const Proposal *> Inner,
                   const Parser &Unit, const Sources &Files) {
  Proposal Again = Outer;
  Again.Rewrite.reset();
  Again.Notes.clear();
  Again.Preparation = editsOf(Inner, Files);
  prepare({&Again}, Unit, Files, supportHeadersOf(Inner));
  if (!Again.Rewrite)
    return false;
  for (const Proposal *P : Inner) {
    llvm::append_range(Again.Rewrite->Preludes, P->Rewrite->Preludes);
    Again.Absorbed.insert(keyOf(*P));
    Again.Absorbed.insert(P->Absorbed.begin(), P->Absorbed.end());
  }
  Outer = std::move(Again);
  return true;
}

/// Works from the innermost groups outwards.
static void absorbNestedGroups(MutableArrayRef<Proposal> All,
                               const Parser &Unit, const Sources &Files) {
  for (bool Progress = true; std::exchange(Progress, false);) {
    llvm::MapVector<Proposal *, llvm::SetVector<Proposal *>> Nested;
    for (auto [Outer, Inner] : findOverlaps(fixesIn(All)))
      if (Outer->Absorbed.empty() && encloses(*Outer->Rewrite, *Inner->Rewrite))
        Nested[Outer].insert(Inner);
    for (auto &[Outer, Inner] : Nested)
      if (findOverlaps(Inner.getArrayRef()).empty())
        Progress |= absorb(*Outer, Inner.getArrayRef(), Unit, Files);
  }
}

std::vector<Proposal> propose(std::vector<Finding> Findings,
                              const Settings &Wanted, const Parser &Unit,
                              const Sources &Files,
                              llvm::function_ref<void(Proposal &)> Filter) {
  std::vector<Proposal> All;
  All.reserve(Findings.size());
  std::vector<Proposal *> Unprepared;
  for (Finding &Found : Findings) {
    All.push_back({std::move(Found), Wanted});
    if (!All.back().Preparation.empty())
      Unprepared.push_back(&All.back());
  }
  prepare(Unprepared, Unit, Files);
  llvm::for_each(All, Filter);
  absorbNestedGroups(All, Unit, Files);
  withholdOverlaps(All);
  return All;
}

} // namespace clang::unrecurse::tool
