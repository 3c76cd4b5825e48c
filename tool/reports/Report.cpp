#include "tool/reports/Report.h"
#include "tool/engine/Patch.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/MD5.h"

namespace clang::unrecurse::tool {

Report::Report(ArrayRef<Proposal> Proposals, std::vector<FailedUnit> Failures,
               const Sources &Files, std::string Root)
    : Proposals(Proposals), Failures(std::move(Failures)), Files(Files),
      Root(std::move(Root)) {
  // Two lambdas may agree in all that is hashed, so their order counts too.
  llvm::StringMap<unsigned> Occurrences;
  for (const Proposal &P : Proposals) {
    std::set<std::string> Members;
    for (const Member &M : P.Members)
      Members.insert(pathOf(M.Where.File) + "\n" + M.QualifiedName + "\n" +
                     M.Signature + "\n");
    std::string Identity = llvm::join(Members, "");
    if (P.Indirect)
      Identity += "indirect\n";
    Identity += std::to_string(Occurrences[Identity]++);
    Fingerprints.emplace_back(
        llvm::MD5::hash(llvm::arrayRefFromStringRef(Identity)).digest());
  }
}

std::string Report::pathOf(StringRef File) const {
  File.consume_front(Root + "/");
  return File.str();
}

std::vector<Edit> Report::editsOf(const Proposal &P) const {
  std::vector<Edit> Edits;
  if (!P.Rewrite)
    return Edits;
  for (const auto &[File, Sorted] : byFile(tool::editsOf({&P}, Files))) {
    StringRef Contents = Files.textOf(File);
    for (const Edit &Lines : wholeLines(Contents, Sorted))
      Edits.push_back(trimmed(Lines, Contents));
  }
  return Edits;
}

size_t Report::utf16Column(const Position &Where) const {
  StringRef Before = Files.textOf(Where.File)
                         .take_front(Where.Offset)
                         .take_back(Where.Column - 1);
  if (Where.Line == 1)
    Before.consume_front("\xEF\xBB\xBF");
  SmallVector<llvm::UTF16> Units;
  llvm::convertUTF8ToUTF16String(asUtf8(Before), Units);
  return Units.size() + 1;
}

std::string messageOf(const Proposal &P) {
  std::string Message = headlineOf(P);
  for (const Remark &Note : outcomeNotesOf(P))
    Message += "; " + Note.Text;
  return asUtf8(Message);
}

std::string asUtf8(StringRef Text) {
  return llvm::json::isUTF8(Text) ? Text.str() : llvm::json::fixUTF8(Text);
}

} // namespace clang::unrecurse::tool
