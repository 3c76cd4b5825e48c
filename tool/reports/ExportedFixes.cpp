// Writes fixes as YAML for clang-apply-replacements.
#include "tool/engine/Stages.h"
#include "tool/reports/Report.h"
#include "clang/Tooling/DiagnosticsYaml.h"

namespace clang::unrecurse::tool {

static tooling::DiagnosticMessage messageAt(const Position &Where,
                                            StringRef Text) {
  tooling::DiagnosticMessage Message(Text);
  Message.FilePath = Where.File;
  Message.FileOffset = Where.Offset;
  return Message;
}

Expected<std::string> exportedFixes(ArrayRef<Proposal> All,
                                    const Sources &Files) {
  std::map<const Proposal *, std::vector<Edit>> Edits =
      exportableEdits(fixesIn(All), Files, /*Trim=*/true);
  tooling::TranslationUnitDiagnostics Exported;
  for (const Proposal &P : All) {
    tooling::Diagnostic Entry(checkOf(P), tooling::Diagnostic::Warning,
                              /*BuildDirectory=*/"");
    Entry.Message = messageAt(P.Members.front().Where, headlineOf(P));
    for (const Remark &Note : notesOf(P))
      Entry.Notes.push_back(messageAt(Note.Where, Note.Text));
    for (const Edit &E : Edits[&P])
      if (llvm::Error Problem = Entry.Message.Fix[E.File].add(
              {E.File, E.Offset, E.Length, E.Text}))
        return Problem;
    Exported.Diagnostics.push_back(std::move(Entry));
  }
  std::string Text;
  llvm::raw_string_ostream Out(Text);
  llvm::yaml::Output Yaml(Out);
  Yaml << Exported;
  return Text;
}

} // namespace clang::unrecurse::tool
