// The tokens of a text, without preprocessing.
#ifndef UNRECURSE_REWRITERS_TEXT_TOKENS_H
#define UNRECURSE_REWRITERS_TEXT_TOKENS_H

#include "llvm/ADT/StringRef.h"
#include <vector>

namespace clang {
class Preprocessor;
} // namespace clang

namespace clang::unrecurse {

struct TextToken {
  /// A part of the text that was split.
  llvm::StringRef Text;
  bool IsWord = false;
  /// It follows `.`, `->` or `::`.
  bool IsQualified = false;
  bool InDirective = false;
};

/// The tokens of \p Text, without comments.
std::vector<TextToken> tokensOf(llvm::StringRef Text);

/// Whether \p Word is \p Sought, or a macro with a definition that leads to it.
bool mayExpandTo(llvm::StringRef Word, llvm::StringRef Sought,
                 const Preprocessor &PP);

} // namespace clang::unrecurse

#endif
