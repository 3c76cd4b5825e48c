// Copies the text of a function's body with replacements, and keeps the
// comments of the parts that are not copied.
#ifndef UNRECURSE_REWRITERS_EDIT_SOURCE_H
#define UNRECURSE_REWRITERS_EDIT_SOURCE_H

#include "matchers/function/BodyText.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

struct Replacement {
  Span At;
  std::string Text;
  /// The token that it replaces. A macro may expand one text to several tokens.
  SourceLocation Origin;
};

class Source {
public:
  Source(RewriteContext &RC, const BodyText &Body) : RC(RC), Body(Body) {}

  /// The text that is \p Range and no more; none if it is part of a macro.
  std::optional<Span> exactly(SourceRange Range) const;
  /// The same for a whole statement, with its semicolon.
  std::optional<Span> exactly(const Stmt *S) const;
  /// As exactly(), and asks for the expansion of a macro that is in the way.
  std::optional<Span> exactlyOrExpand(SourceRange Range) const;
  /// \p Range as written, in whichever file. Refuses for a part of a macro.
  std::string verbatim(SourceRange Range) const;

  /// Lines after the first lose the indentation that they share with it.
  std::string copy(Span Text, std::vector<Replacement> Changes = {});
  /// What stands between the braces, without the space around it.
  Span insideOf(const CompoundStmt *Block) const;
  Span withTrailingComment(Span Text) const;
  /// A line break between \p Before and \p After, if -Wmisleading-indentation
  /// would warn without one, or if \p Always.
  std::optional<Replacement> breakBetween(const Stmt *Before, const Stmt *After,
                                          bool Always = false) const;
  StringRef slice(Span At) const {
    return Body.buffer().slice(At.Begin, At.End);
  }
  bool isBlank(Span At) const { return slice(At).trim().empty(); }
  bool followsBlankLine(const Stmt *S) const;
  /// The nearest token of the body, or null.
  const BodyText::Word *wordBefore(unsigned Offset) const;
  const BodyText::Word *wordAfter(unsigned Offset) const;

  /// A mark for the place in generated text where the comments of \p Anchor go.
  std::string markFor(const Stmt *Anchor);
  /// Turns markFor() off, for a body that also stays in place with its
  /// comments.
  void dropMarks() { Marking = false; }
  /// Replaces the marks by the comments that have not been copied. Returns that
  /// text, and the comments that found no mark.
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
