// Makes edits survive export as YAML. LLVM's writer cuts a text short at the
// first byte that is not UTF-8, such as one in a Latin-1 comment.
#include "tool/engine/Patch.h"
#include "tool/engine/Stages.h"
#include "llvm/Support/JSON.h"

namespace clang::unrecurse::tool {

/// Returns nothing if the old text lacks those bytes, in the same order.
static std::optional<std::vector<Edit>>
splitAtForeignBytes(Edit Rest, StringRef Contents) {
  std::vector<Edit> Pieces;
  for (size_t InNew = 0; !llvm::json::isUTF8(Rest.Text, &InNew);) {
    size_t InOld =
        Contents.substr(Rest.Offset, Rest.Length).find(Rest.Text[InNew]);
    if (InOld == StringRef::npos)
      return std::nullopt;
    Pieces.push_back({Rest.File, Rest.Offset, static_cast<unsigned>(InOld),
                      Rest.Text.substr(0, InNew)});
    Rest.Offset += InOld + 1;
    Rest.Length -= InOld + 1;
    Rest.Text.erase(0, InNew + 1);
  }
  Pieces.push_back(std::move(Rest));
  llvm::erase_if(Pieces, [&](const Edit &E) {
    return E.Text == Contents.substr(E.Offset, E.Length);
  });
  return Pieces;
}

std::map<const Proposal *, std::vector<Edit>>
exportableEdits(ArrayRef<const Proposal *> Fixes, const Sources &Files,
                bool Trim) {
  std::map<const Proposal *, std::vector<Edit>> Edits;
  for (const OwnedEdit &Owned : ownedEditsOf(Fixes, Files)) {
    StringRef Contents = Files.textOf(Owned.File);
    Edit Whole = Trim ? trimmed(Owned, Contents) : Edit(Owned);
    llvm::append_range(
        Edits[Owned.Owner],
        splitAtForeignBytes(Whole, Contents).value_or(std::vector{Whole}));
  }
  return Edits;
}

void withholdUnexportable(MutableArrayRef<Proposal> All, const Sources &Files) {
  auto Survives = [&](const Edit &E) {
    return splitAtForeignBytes(E, Files.textOf(E.File)).has_value();
  };
  for (Proposal *P : fixesIn(All))
    if (!llvm::all_of(P->Rewrite->Edits, Survives))
      withhold(*P,
               "the rewrite moves text that is not UTF-8, which exported fixes "
               "cannot hold",
               "use --fix instead of exporting");
}

} // namespace clang::unrecurse::tool
