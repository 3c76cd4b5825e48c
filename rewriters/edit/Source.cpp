#include "rewriters/edit/Source.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

static constexpr char MarkStart = '\x03';
static constexpr char MarkEnd = '\x04';

std::optional<Span> Source::exactly(SourceRange Range) const {
  const SourceManager &SM = RC.sources();
  CharSourceRange Text = Lexer::makeFileCharRange(
      CharSourceRange::getTokenRange(Range), SM, RC.language());
  if (Text.isInvalid() || SM.getFileID(Text.getBegin()) != Body.file())
    return std::nullopt;
  return Span{SM.getFileOffset(Text.getBegin()),
              SM.getFileOffset(Text.getEnd())};
}

std::optional<Span> Source::exactly(const Stmt *S) const {
  std::optional<Span> Text = exactly(rangeOf(S));
  Span Whole = Body.extentOf(S);
  // A declaration in a condition may end in the brace of its initializer.
  bool Ended = StringRef(isa<DeclStmt>(S) ? ";" : ";}")
                   .contains(Body.buffer()[Whole.End - 1]);
  // A macro may hold more than the statement, or the statement be its argument.
  if (!Text || Text->Begin != Whole.Begin || !Ended ||
      Text->End != Body.extentOf(rangeOf(S)).End)
    return std::nullopt;
  return Whole;
}

std::optional<Span> Source::exactlyOrExpand(SourceRange Range) const {
  std::optional<Span> At = exactly(Range);
  if (!At)
    RC.expand(Range.getBegin());
  return At;
}

std::string Source::verbatim(SourceRange Range) const {
  bool Invalid = false;
  std::string Text = Lexer::getSourceText(CharSourceRange::getTokenRange(Range),
                                          RC.sources(), RC.language(), &Invalid)
                         .str();
  if (Invalid)
    RC.Outcome.refuse(Range.getBegin(),
                      "a macro writes a part of its declaration");
  llvm::erase(Text, '\r');
  return Text;
}

const BodyText::Word *Source::wordBefore(unsigned Offset) const {
  ArrayRef<BodyText::Word> Words = Body.wordsIn({0, Offset});
  return Words.empty() ? nullptr : &Words.back();
}

const BodyText::Word *Source::wordAfter(unsigned Offset) const {
  ArrayRef<BodyText::Word> Words = Body.wordsIn({Offset, ~0U});
  return Words.empty() ? nullptr : &Words.front();
}

bool Source::isInsideToken(unsigned Offset) const {
  const BodyText::Word *Word = wordBefore(Offset);
  return (Word && Word->At.contains(Offset)) ||
         llvm::any_of(Body.directives(), [&](const BodyText::Directive &Each) {
           return Each.At.contains(Offset);
         });
}

StringRef Source::sharedIndentation(Span Text) const {
  const BodyText::Word *First = wordAfter(Text.Begin);
  bool IsDirective = Body.buffer()[Text.Begin] == '#' && First;
  return indentationAt(Body.buffer(),
                       IsDirective ? First->At.Begin : Text.Begin);
}

void Source::append(std::string &To, Span Text, StringRef Shared) {
  StringRef File = Body.buffer();
  const Span *Comment = llvm::partition_point(
      Body.comments(), [&](Span Each) { return Each.Begin < Text.Begin; });
  for (; Comment != Body.comments().end() && Text.contains(*Comment); ++Comment)
    CopiedComments.insert(Comment->Begin);
  for (unsigned At = Text.Begin; At < Text.End; ++At) {
    bool EndsLine = File[At] == '\n' || File.substr(At, 2) == "\r\n";
    if (EndsLine && isInsideToken(At)) {
      To += File[At] == '\n' ? FixedLineFeed : '\r';
    } else if (File[At] == '\n') {
      To += '\n';
      for (char Blank : Shared) {
        if (At + 1 == Text.End || File[At + 1] != Blank)
          break;
        ++At;
      }
    } else if (File[At] == '#' && startsLine(File, At) &&
               !isInsideToken(At - 1)) {
      To += Flush + indentationAt(File, At).str() + "#";
    } else if (!EndsLine) {
      To += File[At];
    }
  }
}

std::string Source::copy(Span Text, std::vector<Replacement> Changes) {
  llvm::sort(Changes, [](const Replacement &A, const Replacement &B) {
    return std::pair(A.At.Begin, A.At.End) < std::pair(B.At.Begin, B.At.End);
  });
  StringRef Shared = sharedIndentation(Text);
  std::string Result;
  unsigned Done = Text.Begin;
  const Replacement *Previous = nullptr;
  for (const Replacement &Change : Changes) {
    if (Previous && Previous->At.Begin == Change.At.Begin &&
        Previous->At.End == Change.At.End && Previous->Text == Change.Text)
      continue;
    if (Change.At.Begin < Done || Change.At.End > Text.End) {
      RC.expand(Change.Origin);
      continue;
    }
    append(Result, {Done, Change.At.Begin}, Shared);
    Result += hang(Change.Text, indentationAt(Result, Result.size()).str());
    Done = Change.At.End;
    Previous = &Change;
  }
  append(Result, {Done, Text.End}, Shared);
  return Result;
}

Span Source::insideOf(const CompoundStmt *Block) const {
  Span Whole = Body.extentOf(Block->getSourceRange());
  StringRef Inside = slice({Whole.Begin + 1, Whole.End - 1}).trim();
  auto Begin = static_cast<unsigned>(Inside.begin() - Body.buffer().begin());
  return {Begin, Begin + static_cast<unsigned>(Inside.size())};
}

Span Source::withTrailingComment(Span Text) const {
  StringRef File = Body.buffer();
  for (Span Comment : Body.comments())
    if (Comment.Begin >= Text.End &&
        File.slice(Text.End, Comment.Begin).trim(" \t").empty())
      Text.End = Comment.End - File.take_front(Comment.End).ends_with("\r");
  return Text;
}

std::optional<Replacement>
Source::breakBetween(const Stmt *Before, const Stmt *After, bool Always) const {
  Span First = Body.extentOf(Before);
  Span Gap{First.End, Body.extentOf(After).Begin};
  bool Governs = isa<IfStmt>(Before) || isLoop(Before);
  if (!(Governs || (Always && !isa<NullStmt>(After))) ||
      Before->getEndLoc().isMacroID() || Gap.Begin > Gap.End ||
      slice({First.Begin, Gap.End}).contains('\n') || !isBlank(Gap))
    return std::nullopt;
  return Replacement{Gap, "\n", After->getBeginLoc()};
}

bool Source::followsBlankLine(const Stmt *S) const {
  StringRef File = Body.buffer();
  unsigned Begin = Body.extentOf(S).Begin;
  unsigned Start = aboveComments(File, Begin);
  return startsLine(File, Begin) && Start > 0 &&
         isBlank({lineStartOf(File, Start - 1), Start});
}

std::string Source::markFor(const Stmt *Anchor) {
  if (!Anchor || !Marking || Body.comments().empty())
    return "";
  Marks.push_back(Body.extentOf(Anchor));
  return MarkStart + std::to_string(Marks.size() - 1) + MarkEnd;
}

/// The statement on the comment's line, or else the next one.
std::optional<size_t> Source::markOf(Span Comment) const {
  unsigned LineStart = lineStartOf(Body.buffer(), Comment.Begin);
  std::optional<size_t> Beside;
  std::optional<size_t> Next;
  for (auto [Index, Anchor] : llvm::enumerate(Marks)) {
    bool OnLine = Anchor.Begin < Comment.Begin &&
                  (Anchor.Begin >= LineStart ||
                   (Anchor.End > LineStart && Anchor.End <= Comment.Begin));
    if (OnLine && (!Beside || Anchor.Begin > Marks[*Beside].Begin))
      Beside = Index;
    if (Anchor.Begin >= Comment.End &&
        (!Next || Anchor.Begin < Marks[*Next].Begin))
      Next = Index;
  }
  return Beside ? Beside : Next;
}

std::pair<std::string, std::string> Source::placeComments(StringRef Lines) {
  std::vector<std::string> Placed(Marks.size() + 1);
  for (Span Comment : Body.comments())
    if (!CopiedComments.contains(Comment.Begin))
      Placed[markOf(Comment).value_or(Marks.size())] +=
          StringRef(copy(Comment)).rtrim('\r').str() + "\n";
  std::string Result;
  for (;;) {
    auto [Before, Rest] = Lines.split(MarkStart);
    Result += Before;
    size_t Index = 0;
    if (Rest.consumeInteger(10, Index))
      break;
    std::string Indent = indentationAt(Result, Result.size()).str();
    if (!Placed[Index].empty())
      Result += hang(std::exchange(Placed[Index], ""), Indent) + Indent;
    Lines = Rest.drop_front();
  }
  return {Result, llvm::join(Placed, "")};
}

} // namespace clang::unrecurse
