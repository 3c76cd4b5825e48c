#include "tool/engine/EditedFiles.h"
#include "llvm/ADT/STLExtras.h"

namespace clang::unrecurse::tool {

/// The last span that starts at or before \p Offset, or null.
const EditedFiles::Span *EditedFiles::Layer::spanBefore(unsigned Offset) const {
  auto After = llvm::partition_point(
      Spans, [&](const Span &S) { return S.NewBegin <= Offset; });
  return After == Spans.begin() ? nullptr : &After[-1];
}

unsigned EditedFiles::Layer::toOld(unsigned Offset) const {
  const Span *S = spanBefore(Offset);
  if (!S)
    return Offset;
  return Offset < S->NewEnd ? S->OldBegin : S->OldEnd + (Offset - S->NewEnd);
}

std::pair<unsigned, unsigned> EditedFiles::Layer::widened(const Edit &E) const {
  auto Around = [&](unsigned Offset) -> std::pair<unsigned, unsigned> {
    const Span *S = spanBefore(Offset);
    if (S && S->NewBegin < Offset && Offset < S->NewEnd)
      return {S->NewBegin, S->NewEnd};
    return {Offset, Offset};
  };
  return {Around(E.Offset).first, Around(endOf(E)).second};
}

std::vector<Edit> EditedFiles::Layer::toOld(ArrayRef<Edit> Sorted) const {
  std::vector<Edit> Mapped;
  while (!Sorted.empty()) {
    auto [Begin, End] = widened(Sorted[0]);
    size_t Count = 1;
    while (Count < Sorted.size() && widened(Sorted[Count]).first < End)
      End = widened(Sorted[Count++]).second;
    Mapped.push_back({Sorted[0].File, toOld(Begin), toOld(End) - toOld(Begin),
                      applyEdits(StringRef(Text).slice(Begin, End),
                                 Sorted.take_front(Count), Begin)});
    Sorted = Sorted.drop_front(Count);
  }
  return Mapped;
}

void EditedFiles::apply(ArrayRef<Edit> Edits) {
  for (const auto &[File, Sorted] : byFile(Edits)) {
    std::vector<Layer> &Earlier = Layers[File];
    Layer Next;
    Next.Text = applyEdits(
        Earlier.empty() ? Originals.textOf(File) : Earlier.back().Text, Sorted);
    Span Last = {};
    for (const Edit &E : Sorted) {
      unsigned Begin = Last.NewEnd + (E.Offset - Last.OldEnd);
      Last = {E.Offset, endOf(E), Begin,
              static_cast<unsigned>(Begin + E.Text.size())};
      Next.Spans.push_back(Last);
    }
    Earlier.push_back(std::move(Next));
  }
}

FileTexts EditedFiles::texts() const {
  FileTexts Texts;
  for (const auto &[File, OfFile] : Layers)
    Texts[File] = OfFile.back().Text;
  return Texts;
}

ArrayRef<EditedFiles::Layer>
EditedFiles::layersOf(const std::string &File) const {
  auto Found = Layers.find(File);
  return Found == Layers.end() ? ArrayRef<Layer>() : ArrayRef(Found->second);
}

unsigned EditedFiles::originalOffset(const std::string &File,
                                     unsigned Offset) const {
  for (const Layer &Each : llvm::reverse(layersOf(File)))
    Offset = Each.toOld(Offset);
  return Offset;
}

Position EditedFiles::original(const Position &Where) const {
  if (!Layers.contains(Where.File))
    return Where;
  return Originals.positionAt(Where.File,
                              originalOffset(Where.File, Where.Offset));
}

Fix EditedFiles::original(const Fix &Rewrite) const {
  Fix Mapped = Rewrite;
  Mapped.Edits.clear();
  for (auto &[File, Sorted] : byFile(Rewrite.Edits)) {
    for (const Layer &Each : llvm::reverse(layersOf(File)))
      Sorted = Each.toOld(Sorted);
    llvm::append_range(Mapped.Edits, Sorted);
  }
  for (Prelude &Need : Mapped.Preludes)
    Need.Offset = originalOffset(Need.File, Need.Offset);
  return Mapped;
}

} // namespace clang::unrecurse::tool
