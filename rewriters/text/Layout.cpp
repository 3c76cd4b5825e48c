#include "rewriters/text/Layout.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

static constexpr size_t ShortLine = 72;
static constexpr StringRef Blanks = " \t";

static StringRef leadingBlanks(StringRef Line) {
  return Line.take_front(Line.find_first_not_of(Blanks));
}

unsigned lineStartOf(StringRef File, unsigned Offset) {
  size_t Start = File.rfind('\n', Offset) + 1;
  StringRef Mark = "\xEF\xBB\xBF";
  return Start == 0 && File.starts_with(Mark) ? Mark.size() : Start;
}

StringRef indentationAt(StringRef File, unsigned Offset) {
  return leadingBlanks(File.drop_front(lineStartOf(File, Offset)));
}

bool startsLine(StringRef File, unsigned Offset) {
  return lineStartOf(File, Offset) + indentationAt(File, Offset).size() ==
         Offset;
}

unsigned aboveComments(StringRef File, unsigned Offset) {
  unsigned Start = lineStartOf(File, Offset);
  while (Start > 0 && File[Start - 1] == '\n') {
    unsigned Above = lineStartOf(File, Start - 1);
    StringRef Line = File.slice(Above, Start).trim();
    size_t Opening = Line.ends_with("*/") ? File.take_front(Start).rfind("/*")
                                          : StringRef::npos;
    if (Opening != StringRef::npos && startsLine(File, Opening))
      Start = lineStartOf(File, Opening);
    else if (Line.starts_with("//"))
      Start = Above;
    else
      break;
  }
  return Start;
}

/// Positive if `{` more often has a line of its own after a control statement.
static int bracesOnOwnLines(StringRef Text) {
  int Balance = 0;
  bool AfterHead = false;
  for (StringRef Line : llvm::split(Text, '\n')) {
    Line = Line.trim();
    Balance += AfterHead && Line == "{";
    AfterHead = llvm::is_contained({"if", "for", "while", "switch"},
                                   Line.take_while(llvm::isAlpha));
    Balance -= AfterHead && Line.ends_with("{");
  }
  return Balance;
}

static std::string firstIndentationStep(StringRef File) {
  StringRef Previous;
  for (StringRef Line : llvm::split(File, '\n')) {
    StringRef Outer = leadingBlanks(Previous);
    StringRef Inner = leadingBlanks(Line);
    if (Previous.rtrim().ends_with("{") && !Line.trim().empty() &&
        Inner.size() > Outer.size() + Inner.starts_with(" ") &&
        Inner.starts_with(Outer))
      return Inner.drop_front(Outer.size()).str();
    Previous = Line;
  }
  return "  ";
}

Layout Layout::of(StringRef File) {
  Layout Style;
  Style.Unit = firstIndentationStep(File);
  Style.BraceOnOwnLine = bracesOnOwnLines(File) > 0;
  if (size_t Switch = File.find("switch ("), Case = File.find("case ", Switch);
      Case != StringRef::npos)
    Style.IndentCases =
        indentationAt(File, Case).size() > indentationAt(File, Switch).size();
  int Stars = 0;
  int Snakes = 0;
  for (size_t I = 1; I + 2 < File.size(); ++I) {
    if (File[I] == '*' || File[I] == '&') {
      Stars += llvm::isAlpha(File[I - 1]) && File[I + 1] == ' ';
      Stars -= File[I - 1] == ' ' && llvm::isAlpha(File[I + 1]) && I > 1 &&
               llvm::isAlpha(File[I - 2]);
    } else if (llvm::isLower(File[I - 1])) {
      Snakes += File[I] == '_' && llvm::isLower(File[I + 1]) &&
                llvm::isLower(File[I + 2]);
      Snakes -= 3 * llvm::isUpper(File[I]);
    }
  }
  Style.StarWithType = Stars > 0;
  // The standard library brings a few snake_case names into any file.
  Style.SnakeCase = Snakes > 10;
  return Style;
}

Layout Layout::within(StringRef File, unsigned Start, unsigned Open,
                      unsigned Close) const {
  Layout Own = *this;
  Own.Base = indentationAt(File, startsLine(File, Close) ? Close : Start);
  Own.FunctionBraceOnOwnLine = startsLine(File, Open);
  StringRef Body = File.slice(Open, Close);
  if (int Balance = bracesOnOwnLines(Body))
    Own.BraceOnOwnLine = Balance > 0;
  for (StringRef Line : llvm::drop_begin(llvm::split(Body, '\n'))) {
    StringRef Inner = leadingBlanks(Line);
    if (Line.trim().empty() || Line.trim().starts_with("#"))
      continue;
    if (Inner.consume_front(Own.Base) && !Inner.empty())
      Own.Unit = Inner;
    break;
  }
  size_t End = File.find('\n', Open);
  if (End == StringRef::npos)
    End = File.rfind('\n');
  bool IsCRLF = End != StringRef::npos && End > 0 && File[End - 1] == '\r';
  Own.LineEnd = IsCRLF ? "\r\n" : "\n";
  return Own;
}

std::string hang(StringRef Text, StringRef Prefix) {
  std::string Result;
  for (auto [Index, Character] : llvm::enumerate(Text)) {
    Result += Character;
    if (Character == '\n' && Index + 1 < Text.size() && Text[Index + 1] != '\n')
      Result += Prefix;
  }
  return Result;
}

std::string Layout::indented(StringRef Lines) const {
  return Lines.empty() ? "" : Unit + hang(Lines, Unit);
}

std::string Layout::block(const Twine &Head, StringRef Lines,
                          StringRef Close) const {
  std::string Text = Head.str();
  if (!Text.empty())
    Text += BraceOnOwnLine ? "\n" : " ";
  return Text + "{\n" + indented(Lines) + "}" + Close.str() + "\n";
}

std::string Layout::clause(const Twine &Head, StringRef Lines) const {
  bool Single = Lines.count('\n') == 1 && Lines.count(';') == 1 &&
                !Lines.contains("if (");
  return Single ? Head.str() + "\n" + indented(Lines) : block(Head, Lines);
}

std::string Layout::cases(const Twine &Head, StringRef Cases) const {
  if (IndentCases)
    return block(Head, Cases);
  return (Head + (BraceOnOwnLine ? "\n{\n" : " {\n") + Cases + "}\n").str();
}

std::string Layout::function(const Twine &Head, StringRef Lines) const {
  return (Head + (FunctionBraceOnOwnLine ? "\n" : " ") + block("", Lines))
      .str();
}

std::string Layout::chain(StringRef Closed, StringRef Next) const {
  if (BraceOnOwnLine || !Closed.ends_with("\n}\n"))
    return (Closed + Next).str();
  return (Closed.drop_back() + " " + Next).str();
}

std::string Layout::list(const Twine &Open, llvm::ArrayRef<std::string> Items,
                         StringRef Separator, StringRef Close) const {
  if (Items.empty())
    return (Open + " {}" + Close + "\n").str();
  auto Joined = [&](StringRef Space) {
    return llvm::join(Items, (Separator + Space).str()) +
           (Separator == ";" ? ";" : "");
  };
  std::string Line = (Open + " { " + Joined(" ") + " }" + Close).str();
  return Line.size() <= ShortLine ? Line + "\n"
                                  : block(Open, Joined("\n") + "\n", Close);
}

std::string Layout::finish(StringRef Text, StringRef Indent) const {
  std::string Bytes;
  for (char Character : hang(Text, Indent)) {
    if (Character == Flush)
      Bytes.resize(StringRef(Bytes).rtrim(Blanks).size());
    else if (Character == '\n')
      Bytes += LineEnd;
    else
      Bytes += Character == FixedLineFeed ? '\n' : Character;
  }
  return Bytes;
}

} // namespace clang::unrecurse
