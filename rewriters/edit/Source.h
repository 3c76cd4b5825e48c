// Copies the user's text with replacements, and sees to it that no comment is
// lost when the text round it is not copied.
#ifndef UNRECURSE_REWRITERS_EDIT_SOURCE_H
#define UNRECURSE_REWRITERS_EDIT_SOURCE_H

#include "matchers/function/BodyText.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

struct Replacement {
  Span At;
  std::string Text;
  /// The token that it is for; a macro may have made several of one text.
  SourceLocation Origin;
};

class Source {
public:
  Source(RewriteContext &RC, const BodyText &Body) : RC(RC), Body(Body) {}

  /// The text that is \p Range and no more; none if it is part of a macro.
  std::optional<Span> exactly(SourceRange Range) const;
  /// The same for a whole statement, with its semicolon.
  std::optional<Span> exactly(const Stmt *S) const;
  /// \p Range as written, in whichever file. Refuses for a part of a macro.
  std::string verbatim(SourceRange Range) const;

  /// Lines after the first lose the indentation that they share with it.
  std::string copy(Span Text, std::vector<Replacement> Changes = {});
  /// What stands between the braces, without the space round it.
  Span insideOf(const CompoundStmt *Block) const;
  Span withTrailingComment(Span Text) const;
  /// Ends the line between \p Before and \p After, if that would otherwise
  /// begin with an `if` or a loop that seems to govern both. Compilers warn of
  /// that. With \p Always, whatever it begins with.
  std::optional<Replacement> breakBetween(const Stmt *Before, const Stmt *After,
                                          bool Always = false) const;
  bool followsBlankLine(const Stmt *S) const;
  const BodyText::Word *wordBefore(unsigned Offset) const;
  const BodyText::Word *wordAfter(unsigned Offset) const;

  /// A mark for the place in generated text where the comments of \p Anchor go.
  std::string markFor(const Stmt *Anchor);
  /// For text whose original stays, with its comments.
  void dropMarks() { Marking = false; }
  /// Replaces the marks by the comments that have not been copied. The second
  /// text is of those that belong to no mark.
  std::pair<std::string, std::string> placeComments(StringRef Lines);

private:
  void append(std::string &To, Span Text, StringRef Shared);
  StringRef sharedIndentation(Span Text) const;
  bool isInsideToken(unsigned Offset) const;
  std::optional<size_t> markOf(Span Comment) const;

  RewriteContext &RC;
  const BodyText &Body;
  llvm::DenseSet<unsigned> CopiedComments;
  std::vector<Span> Marks;
  bool Marking = true;
};

} // namespace clang::unrecurse

#endif
