// The user's files after rounds of edits in memory. Positions and fixes in the
// edited text can be mapped back to the original.
#ifndef UNRECURSE_TOOL_ENGINE_EDITEDFILES_H
#define UNRECURSE_TOOL_ENGINE_EDITEDFILES_H

#include "tool/engine/Edits.h"
#include "tool/engine/Sources.h"

namespace clang::unrecurse::tool {

class EditedFiles {
public:
  explicit EditedFiles(const Sources &Originals) : Originals(Originals) {}

  /// \p Edits refer to the current text and do not overlap.
  void apply(ArrayRef<Edit> Edits);

  /// The current text of every file that was edited.
  FileTexts texts() const;

  /// A position inside new text maps to the start of the text that it replaced.
  Position original(const Position &Where) const;

  /// The same rewrite, of the original text. An edit that reaches into new
  /// text grows to hold all of that.
  Fix original(const Fix &Rewrite) const;

private:
  /// The offsets of a replaced range, before and after the edit.
  struct Span {
    unsigned OldBegin, OldEnd, NewBegin, NewEnd;
  };
  /// One round's changes to one file.
  struct Layer {
    std::vector<Span> Spans;
    std::string Text;

    const Span *spanBefore(unsigned Offset) const;
    unsigned toOld(unsigned Offset) const;
    std::pair<unsigned, unsigned> widened(const Edit &E) const;
    std::vector<Edit> toOld(ArrayRef<Edit> Sorted) const;
  };

  ArrayRef<Layer> layersOf(const std::string &File) const;
  unsigned originalOffset(const std::string &File, unsigned Offset) const;

  const Sources &Originals;
  std::map<std::string, std::vector<Layer>> Layers;
};

} // namespace clang::unrecurse::tool

#endif
