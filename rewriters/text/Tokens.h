// Lexes text without preprocessing it, and follows the macros that it names.
#ifndef UNRECURSE_REWRITERS_TEXT_TOKENS_H
#define UNRECURSE_REWRITERS_TEXT_TOKENS_H

#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse {

struct TextToken {
  /// Points into the text that was lexed.
  StringRef Text;
  bool IsWord = false;
  /// Whether it follows `.`, `->` or `::`.
  bool IsQualified = false;
  bool InDirective = false;
};

/// The tokens of \p Text, without comments.
std::vector<TextToken> tokensOf(StringRef Text);

/// The runs of letters, digits and underscores in \p Text, even in comments.
SmallVector<StringRef> wordsIn(StringRef Text);

/// The macro that \p Name, which may be null, stands for at \p Where; or null.
const MacroInfo *macroAt(const IdentifierInfo *Name, SourceLocation Where,
                         Preprocessor &PP);
/// The same, but does not add \p Name to the identifier table.
const MacroInfo *macroAt(StringRef Name, SourceLocation Where,
                         Preprocessor &PP);

/// The identifiers in \p Text, and in the macros that it leads to at \p Where.
/// Parameters of macros, and names after `.`, `->` or `::`, do not count.
llvm::StringSet<> wordsBehind(StringRef Text, SourceLocation Where,
                              Preprocessor &PP);

/// The identifiers in the body of \p Macro that are not its parameters.
SmallVector<const IdentifierInfo *> freeNamesOf(const MacroInfo &Macro);

/// Whether \p Word is \p Sought, or a macro with a definition that leads to it.
bool mayExpandTo(StringRef Word, StringRef Sought, const Preprocessor &PP);

} // namespace clang::unrecurse

#endif
