// Small questions about tokens that have not been preprocessed or parsed.
#include "matchers/preprocessor/Preprocessing.h"

namespace clang::unrecurse {

int nestingOf(tok::TokenKind Kind) {
  return llvm::is_contained({tok::l_paren, tok::l_square, tok::l_brace}, Kind) -
         llvm::is_contained({tok::r_paren, tok::r_square, tok::r_brace}, Kind);
}

/// Whether \p Tokens begin with `__attribute__((cleanup` or `[[gnu::cleanup`.
static bool hasCleanup(ArrayRef<RawToken> Tokens) {
  return llvm::any_of(Tokens.take_front(5), [](const RawToken &Each) {
    return Each.Text.trim('_') == "cleanup";
  });
}

std::vector<RawToken> withoutAttributes(ArrayRef<RawToken> Tokens) {
  std::vector<RawToken> Kept;
  while (!Tokens.empty()) {
    bool IsNamed = llvm::is_contained(
        {"_Pragma", "__attribute__", "__declspec", "__pragma"}, Tokens[0].Text);
    if (Tokens.size() < 3 || Tokens[2].Text.starts_with("\"omp") ||
        hasCleanup(Tokens) ||
        !(IsNamed || (Tokens[0].Kind == tok::l_square &&
                      Tokens[1].Kind == tok::l_square))) {
      Kept.push_back(Tokens.consume_front());
      continue;
    }
    Tokens = Tokens.drop_front(IsNamed);
    int Depth = 0;
    do
      Depth += nestingOf(Tokens.consume_front().Kind);
    while (Depth > 0 && !Tokens.empty());
  }
  return Kept;
}

SmallVector<const NamedDecl *, 2> lookUpOutwards(const IdentifierInfo *Name,
                                                 const DeclContext *Scope) {
  SmallVector<const NamedDecl *, 2> Found;
  for (; Name && Scope; Scope = Scope->getParent())
    if (Scope->isLookupContext() && !Scope->isTransparentContext())
      llvm::append_range(Found, Scope->lookup(Name));
  return Found;
}

} // namespace clang::unrecurse
