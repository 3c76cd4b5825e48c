// Formats generated code in the style of the code around it. Text is built with
// '\n' line ends and no indentation of its own, and nested by indenting.
#ifndef UNRECURSE_REWRITERS_TEXT_LAYOUT_H
#define UNRECURSE_REWRITERS_TEXT_LAYOUT_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/ADT/Twine.h"
#include <string>

namespace clang::unrecurse {

using llvm::StringRef;
using llvm::Twine;

/// Stands for a line feed inside a token, after which nothing may be inserted.
inline constexpr char FixedLineFeed = '\x01';
/// Removes the indentation in front of it, so that a directive starts its line.
inline constexpr char Flush = '\x02';

struct Layout {
  std::string Unit = "  ";
  /// The indentation of the function itself.
  std::string Base;
  std::string LineEnd = "\n";
  bool BraceOnOwnLine = false;
  bool FunctionBraceOnOwnLine = false;
  bool IndentCases = false;
  bool StarWithType = false;
  bool SnakeCase = false;

  /// Detects the style of a whole file.
  static Layout of(StringRef File);
  /// Refines the style from the body between the braces at \p Open and
  /// \p Close, whose declaration begins at \p Start.
  Layout within(StringRef File, unsigned Start, unsigned Open,
                unsigned Close) const;

  std::string indented(StringRef Lines) const;
  /// `Head {`, \p Lines indented, `}` and \p Close. Head may be empty.
  std::string block(const Twine &Head, StringRef Lines,
                    StringRef Close = "") const;
  /// As block(), without braces around a single statement.
  std::string clause(const Twine &Head, StringRef Lines) const;
  /// A switch, whose \p Cases have their own indentation.
  std::string cases(const Twine &Head, StringRef Cases) const;
  std::string function(const Twine &Head, StringRef Lines) const;
  /// Continues \p Closed, which ends in a brace, with an `else` or a `catch`.
  std::string chain(StringRef Closed, StringRef Next) const;
  /// `Open a, b Close` on one line if that is short, else an item on each.
  std::string list(const Twine &Open, llvm::ArrayRef<std::string> Items,
                   StringRef Separator, StringRef Close) const;

  /// The bytes for the file; all lines but the first begin with \p Indent.
  std::string finish(StringRef Text, StringRef Indent) const;
};

/// Puts \p Prefix before each line of \p Text but the first.
std::string hang(StringRef Text, StringRef Prefix);

unsigned lineStartOf(StringRef File, unsigned Offset);
StringRef indentationAt(StringRef File, unsigned Offset);
bool startsLine(StringRef File, unsigned Offset);

/// The start of the line at \p Offset, or of the comments just above it.
unsigned aboveComments(StringRef File, unsigned Offset);

} // namespace clang::unrecurse

#endif
