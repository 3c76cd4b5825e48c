// Turns edits into edits of whole lines, and finds the lines that they really
// change.
#include "tool/engine/Edits.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Transforms/Utils/LongestCommonSequence.h"

namespace clang::unrecurse::tool {

/// The comparison needs quadratic memory, so more lines than this count as all
/// changed.
static constexpr size_t MostLinesCompared = 4000;

std::vector<StringRef> linesOf(StringRef Text) {
  std::vector<StringRef> Lines;
  while (!Text.empty()) {
    Lines.push_back(
        Text.take_front(std::min(Text.find('\n'), Text.size()) + 1));
    Text = Text.drop_front(Lines.back().size());
  }
  return Lines;
}

std::vector<Edit> wholeLines(StringRef Contents, ArrayRef<Edit> Sorted) {
  auto LineEnd = [&](const Edit &E) -> unsigned {
    return std::min(Contents.find('\n', endOf(E)), Contents.size() - 1) + 1;
  };
  std::vector<Edit> Widened;
  while (!Sorted.empty()) {
    unsigned Begin = Contents.take_front(Sorted[0].Offset).rfind('\n') + 1;
    unsigned End = LineEnd(Sorted[0]);
    size_t Count = 1;
    while (Count < Sorted.size() &&
           (Sorted[Count].Offset < End || End == Contents.size()))
      End = LineEnd(Sorted[Count++]);
    Widened.push_back({Sorted[0].File, Begin, End - Begin,
                       applyEdits(Contents.slice(Begin, End),
                                  Sorted.take_front(Count), Begin)});
    Sorted = Sorted.drop_front(Count);
  }
  return Widened;
}

using NumberedLines = std::vector<std::pair<const char *, StringRef>>;

static NumberedLines withAddresses(StringRef Text) {
  NumberedLines Lines;
  for (StringRef Line : linesOf(Text))
    Lines.emplace_back(Line.data(), Line);
  return Lines;
}

/// Where the lines that both texts share start in each, in order.
static std::map<size_t, size_t> commonLines(StringRef Old, StringRef New) {
  NumberedLines OldLines = withAddresses(Old);
  NumberedLines NewLines = withAddresses(New);
  std::map<size_t, size_t> Common;
  if (OldLines.size() + NewLines.size() <= MostLinesCompared)
    llvm::longestCommonSequence<const char *, StringRef>(
        ArrayRef(OldLines), ArrayRef(NewLines), std::equal_to<StringRef>(),
        [&](const char *InOld, const char *InNew) {
          Common[InOld - Old.data()] = InNew - New.data();
        });
  return Common;
}

static void addChangedLines(const Edit &Lines, StringRef Contents,
                            std::vector<Edit> &Changes) {
  StringRef Old = Contents.substr(Lines.Offset, Lines.Length);
  StringRef New = Lines.Text;
  std::map<size_t, size_t> Common = commonLines(Old, New);
  Common[Old.size()] = New.size();
  size_t OldDone = 0;
  size_t NewDone = 0;
  for (auto [InOld, InNew] : Common) {
    if (InOld > OldDone || InNew > NewDone)
      Changes.push_back({Lines.File,
                         static_cast<unsigned>(Lines.Offset + OldDone),
                         static_cast<unsigned>(InOld - OldDone),
                         New.slice(NewDone, InNew).str()});
    size_t Length = std::min(Old.find('\n', InOld), Old.size() - 1) + 1 - InOld;
    OldDone = InOld + Length;
    NewDone = InNew + Length;
  }
}

std::vector<Edit> changedLines(StringRef Contents, ArrayRef<Edit> Sorted) {
  std::vector<Edit> Changes;
  for (const Edit &Lines : wholeLines(Contents, Sorted))
    addChangedLines(trimmed(Lines, Contents), Contents, Changes);
  return Changes;
}

} // namespace clang::unrecurse::tool
