// Makes the changed lines of fixes follow the project's .clang-format.
#include "tool/engine/Patch.h"
#include "tool/engine/Stages.h"
#include "clang/Format/Format.h"

namespace clang::unrecurse::tool {

/// The ranges of the edited text that differ from \p Contents.
static std::vector<tooling::Range> changedRanges(StringRef Contents,
                                                 ArrayRef<Edit> Sorted) {
  std::vector<tooling::Range> Ranges;
  unsigned Growth = 0;
  for (const Edit &Lines : changedLines(Contents, Sorted)) {
    // A range that included its line end would touch the next line too.
    if (size_t Length = StringRef(Lines.Text).rtrim().size())
      Ranges.emplace_back(Lines.Offset + Growth, Length);
    Growth += Lines.Text.size() - Lines.Length;
  }
  return Ranges;
}

/// Only spaces and line breaks may change: a style must not add braces, sort
/// includes or move qualifiers in code that was checked without them.
static bool onlyMovesWhitespace(const tooling::Replacement &R, StringRef Text) {
  return R.getReplacementText().trim().empty() &&
         Text.substr(R.getOffset(), R.getLength()).trim().empty();
}

static void restyleFile(StringRef File, std::vector<Edit *> Edits,
                        format::FormatStyle Style, StringRef Contents) {
  llvm::stable_sort(
      Edits, [](const Edit *A, const Edit *B) { return precedes(*A, *B); });
  auto Sorted = llvm::to_vector(llvm::make_pointee_range(Edits));
  std::string Edited = applyEdits(Contents, Sorted);
  Style.ReflowComments = format::FormatStyle::RCS_IndentOnly;
  Style.BreakStringLiterals = false;
  Style.LineEnding = format::FormatStyle::LE_DeriveLF;
  tooling::Replacements Changes =
      format::reformat(Style, Edited, changedRanges(Contents, Sorted), File);
  auto Next = Changes.begin();
  unsigned Growth = 0;
  for (Edit *E : Edits) {
    unsigned Begin = E->Offset + Growth;
    unsigned End = Begin + E->Text.size();
    Growth += E->Text.size() - E->Length;
    std::vector<Edit> Inside;
    for (; Next != Changes.end() && Next->getOffset() < End; ++Next)
      if (Next->getOffset() > Begin &&
          Next->getOffset() + Next->getLength() <= End &&
          onlyMovesWhitespace(*Next, Edited))
        Inside.push_back({"", Next->getOffset(), Next->getLength(),
                          Next->getReplacementText().str()});
    E->Text = applyEdits(E->Text, Inside, Begin);
  }
}

std::set<std::string> restyle(ArrayRef<Proposal *> Fixes,
                              const Sources &Files) {
  std::map<std::string, std::vector<Edit *>> Edits;
  for (Proposal *P : withoutAbsorbed(Fixes))
    for (Edit &E : P->Rewrite->Edits)
      Edits[E.File].push_back(&E);
  std::set<std::string> Problems;
  for (const auto &[File, InFile] : Edits) {
    StringRef Contents = Files.textOf(File);
    Expected<format::FormatStyle> Style = format::getStyle(
        "file", File, "none", Contents, nullptr, /*AllowUnknownOptions=*/true,
        [](const llvm::SMDiagnostic &, void *) {});
    if (!Style)
      Problems.insert("the rewritten lines are not formatted: " +
                      toString(Style.takeError()));
    else if (!Style->DisableFormat)
      restyleFile(File, InFile, *Style, Contents);
  }
  return Problems;
}

} // namespace clang::unrecurse::tool
