#include "tool/engine/Edits.h"
#include "llvm/ADT/STLExtras.h"

namespace clang::unrecurse::tool {

bool precedes(const Edit &A, const Edit &B) {
  return std::tie(A.File, A.Offset, A.Length) <
         std::tie(B.File, B.Offset, B.Length);
}

bool overlap(const Edit &A, const Edit &B) {
  return A.Offset < endOf(B) && B.Offset < endOf(A) && A.File == B.File;
}

std::map<std::string, std::vector<Edit>> byFile(ArrayRef<Edit> Edits) {
  std::map<std::string, std::vector<Edit>> Files;
  for (const Edit &E : Edits)
    Files[E.File].push_back(E);
  for (auto &[File, InFile] : Files)
    llvm::stable_sort(InFile, precedes);
  return Files;
}

std::string applyEdits(StringRef Text, ArrayRef<Edit> Sorted, unsigned Base) {
  std::string Result;
  unsigned Copied = 0;
  for (const Edit &E : Sorted) {
    Result += Text.slice(Copied, E.Offset - Base);
    Result += E.Text;
    Copied = endOf(E) - Base;
  }
  return Result += Text.substr(Copied);
}

Edit trimmed(Edit E, StringRef Contents) {
  StringRef Old = Contents.substr(E.Offset, E.Length);
  StringRef New = E.Text;
  size_t Head =
      std::mismatch(Old.begin(), Old.end(), New.begin(), New.end()).first -
      Old.begin();
  Head = Old.take_front(Head).rfind('\n') + 1;
  Old = Old.drop_front(Head);
  New = New.drop_front(Head);
  size_t Same =
      std::mismatch(Old.rbegin(), Old.rend(), New.rbegin(), New.rend()).first -
      Old.rbegin();
  size_t Tail = Old.take_back(Same).split('\n').second.size();
  return {std::move(E.File), static_cast<unsigned>(E.Offset + Head),
          static_cast<unsigned>(Old.size() - Tail), New.drop_back(Tail).str()};
}

} // namespace clang::unrecurse::tool
