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

/// Attributes, and pragmas for the compiler's diagnostics, run no code,
/// except `cleanup`.
std::vector<RawToken> withoutAttributes(ArrayRef<RawToken> Tokens);

/// The declarations of \p Name in \p Scope and in the scopes round it.
SmallVector<const NamedDecl *, 2> lookUpOutwards(const IdentifierInfo *Name,
                                                 const DeclContext *Scope);

/// Whether \p Word yields the name of the function that it stands in.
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

} // namespace clang::unrecurse

#endif
