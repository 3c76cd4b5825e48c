// The tokens, conditionals and macro definitions of a translation unit's files.
// They are read from the text, so branches that were skipped are included.
#ifndef UNRECURSE_MATCHERS_PREPROCESSOR_PREPROCESSING_H
#define UNRECURSE_MATCHERS_PREPROCESSOR_PREPROCESSING_H

#include "clang/AST/Decl.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringSet.h"
#include <map>
#include <vector>

namespace clang {
class Preprocessor;
} // namespace clang

namespace clang::unrecurse {

/// Offsets in a file; End is exclusive.
struct Span {
  unsigned Begin = 0;
  unsigned End = 0;
  bool contains(unsigned Offset) const {
    return Begin <= Offset && Offset < End;
  }
  bool contains(Span Other) const {
    return Begin <= Other.Begin && Other.End <= End;
  }
  bool overlaps(Span Other) const {
    return Begin < Other.End && Other.Begin < End;
  }
};

/// The span of \p Range, widened to whole macro uses. It ends just after the
/// first character of the last token, and is empty outside \p File.
Span spanOf(SourceRange Range, FileID File, const SourceManager &SM);

/// A token before preprocessing. Keywords are raw identifiers.
struct RawToken {
  tok::TokenKind Kind;
  Span At;
  StringRef Text;
};

/// The elements of \p Sorted that begin in \p Within.
template <typename Item>
ArrayRef<Item> itemsIn(const std::vector<Item> &Sorted, Span Within) {
  auto StartingAt = [&](unsigned Offset) {
    return std::partition_point(
        Sorted.data(), Sorted.data() + Sorted.size(),
        [&](const Item &Each) { return Each.At.Begin < Offset; });
  };
  return {StartingAt(Within.Begin),
          StartingAt(std::max(Within.Begin, Within.End))};
}

/// From an `#if` to its `#endif`.
struct Conditional {
  Span At;
  /// The text of each branch, without the directives.
  SmallVector<Span, 2> Branches;
};

struct MacroDefinitionText {
  /// The offset of its name.
  unsigned Offset = 0;
  bool IsFunctionLike = false;
  SmallVector<StringRef, 4> Parameters;
  std::vector<RawToken> Body;
};

/// A `#pragma` or an `#include`.
struct DirectiveText {
  Span At;
  /// The tokens after the directive's name.
  std::vector<RawToken> Tokens;
};

struct FileOutline {
  /// The tokens outside directives.
  std::vector<RawToken> Tokens;
  /// In the order of their `#if`. Include guards, `#if 0` and the support code
  /// are the same in every configuration, and are left out.
  std::vector<Conditional> Conditionals;
  std::vector<DirectiveText> Pragmas, Includes;
  llvm::StringMap<SmallVector<MacroDefinitionText, 1>> Macros;

  /// Whether \p Offset is inside one of the Conditionals.
  bool isConditional(unsigned Offset) const;
  /// The other branches of each conditional around \p Offset.
  SmallVector<Span, 2> branchesBeside(unsigned Offset) const;
};

FileOutline outlineOf(StringRef Text, const LangOptions &Language);

/// Outlines the files of a translation unit on demand.
class Preprocessing {
public:
  explicit Preprocessing(Preprocessor &PP);

  const FileOutline &outlineOf(FileID File);

  /// The innermost branch of a conditional that \p Where is in, or that
  /// includes its file. Invalid if every configuration compiles \p Where.
  SourceLocation branchAround(SourceLocation Where);

  /// Whether another branch may include a header in place of the text at
  /// \p Where.
  bool hasAlternativeHeader(SourceLocation Where);

  /// Whether one of the user's files defines the macro \p Name, in any branch.
  bool definesMacro(StringRef Name);

  /// Null if no compiled text has \p Name. Does not add it to the table.
  const IdentifierInfo *identifier(StringRef Name) const;

  /// The text of a token that `##` makes, which lasts as long as this object.
  StringRef paste(StringRef Left, StringRef Right);

  /// Whether a condition in the user's files contains \p Word, ignoring case.
  bool hasConditionalOn(StringRef Word);

  Preprocessor &PP;
  const SourceManager &SM;

private:
  std::vector<StringRef> userTexts() const;

  std::map<FileID, FileOutline> Outlines;
  std::optional<llvm::StringSet<>> DefinedMacros;
  llvm::StringSet<> Pasted;
};

/// Whether \p Text has an identifier that satisfies \p Test. Comments and
/// literals do not count.
bool hasIdentifier(StringRef Text, llvm::function_ref<bool(StringRef)> Test);

/// Whether \p Name shows that its program uses `longjmp`.
inline bool namesLongJump(StringRef Name) {
  return Name.contains("longjmp") || Name.contains("setjmp") ||
         Name.ends_with("jmp_buf");
}

// In RawTokens.cpp.

/// 1 for an opening bracket, -1 for a closing one.
int nestingOf(tok::TokenKind Kind);

/// Whether a statement may begin after a token of this kind.
inline bool endsStatement(tok::TokenKind Kind) {
  return Kind == tok::semi || Kind == tok::r_brace || Kind == tok::colon;
}

/// Removes attributes and pragma operators, which run no code. `cleanup` and
/// OpenMP do, and are kept.
std::vector<RawToken> withoutAttributes(ArrayRef<RawToken> Tokens);

/// The declarations of \p Name in \p Scope and in the scopes around it.
SmallVector<const NamedDecl *, 2> lookUpOutwards(const IdentifierInfo *Name,
                                                 const DeclContext *Scope);

/// Whether \p Word evaluates to the name of the enclosing function.
inline bool asksForFunctionName(StringRef Word) {
  return llvm::is_contained({"__func__", "__FUNCTION__", "__PRETTY_FUNCTION__",
                             "__FUNCSIG__", "__builtin_FUNCTION",
                             "source_location"},
                            Word);
}

/// Whether \p Macro is named like an assertion, whose message a rewrite may
/// change.
inline bool namesAssertion(StringRef Macro) {
  return Macro.contains_insensitive("assert") || Macro.contains("DCHECK");
}

inline bool hasWord(ArrayRef<RawToken> Tokens, StringRef Word) {
  return llvm::any_of(Tokens,
                      [&](const RawToken &Each) { return Each.Text == Word; });
}

inline bool hasKind(ArrayRef<RawToken> Tokens, tok::TokenKind Kind) {
  return llvm::any_of(Tokens,
                      [&](const RawToken &T) { return T.Kind == Kind; });
}

/// The tokens before the first one of \p Kind; all if there is none.
inline ArrayRef<RawToken> tokensBefore(ArrayRef<RawToken> Tokens,
                                       tok::TokenKind Kind) {
  return Tokens.take_until([&](const RawToken &T) { return T.Kind == Kind; });
}

} // namespace clang::unrecurse

#endif
