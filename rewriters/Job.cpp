#include "rewriters/Job.h"
#include "rewriters/Positions.h"

namespace clang::unrecurse {

const Layout &Workshop::habitsOf(FileID File) {
  auto [Entry, IsNew] = Habits.try_emplace(File);
  if (IsNew)
    Entry->second =
        Layout::of(TheUnit.Ctx.getSourceManager().getBufferData(File));
  return Entry->second;
}

void Job::replace(SourceLocation Where, unsigned Length, std::string Text) {
  if (Where.isMacroID() || sources().isInSystemHeader(Where))
    return Outcome.refuse(Where, "a macro or a system header declares it");
  Position At = positionOf(Where, sources());
  for (Edit &Earlier : Result.Edits)
    if (Earlier.File == At.File &&
        Earlier.Offset + Earlier.Length == At.Offset) {
      Earlier.Length += Length;
      Earlier.Text += Text;
      return;
    }
  Result.Edits.push_back({At.File, At.Offset, Length, std::move(Text)});
}

void Job::expand(SourceLocation Where) {
  Macros.insert(sources().getFileLoc(Where));
}

Prelude &Job::preludeFor(const Decl *User) {
  Position At = positionOf(Shop.Places.placeFor(User), sources());
  for (Prelude &Known : Result.Preludes)
    if (Known.File == At.File) {
      Known.Offset = std::min(Known.Offset, At.Offset);
      return Known;
    }
  return Result.Preludes.emplace_back(Prelude{At.File, At.Offset});
}

void Job::include(const Decl *User, StringRef Header) {
  if (!Shop.Places.isIncludedFor(User, Header))
    preludeFor(User).Includes.insert(Header.str());
}

void Job::require(const Decl *User, Support Part) {
  std::set<Support> &Parts = preludeFor(User).Parts;
  Parts.insert(Part);
  if (Part == Support::Machine)
    Parts.insert(Support::Slot);
  if (Part == Support::CMachine)
    Parts.insert(Support::CStack);
}

} // namespace clang::unrecurse
