// Questions about tokens that have not been preprocessed or parsed.
#ifndef UNRECURSE_MATCHERS_PREPROCESSOR_RAWTOKENS_H
#define UNRECURSE_MATCHERS_PREPROCESSOR_RAWTOKENS_H

#include "matchers/preprocessor/Preprocessing.h"
#include "clang/AST/Decl.h"

namespace clang::unrecurse {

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
