#include "rewriters/text/Tokens.h"
#include "clang/Basic/LangOptions.h"
#include "clang/Lex/Lexer.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/SetVector.h"

namespace clang::unrecurse {

std::vector<TextToken> tokensOf(StringRef Text) {
  LangOptions Language;
  Language.CPlusPlus = Language.CPlusPlus11 = Language.CPlusPlus14 = true;
  Language.LineComment = Language.RawStringLiterals = true;
  // The lexer needs a null at the end.
  std::string Copy = Text.str();
  Lexer Raw(SourceLocation(), Language, Copy.data(), Copy.data(),
            Copy.data() + Copy.size());
  std::vector<TextToken> Tokens;
  bool InDirective = false;
  bool Qualified = false;
  for (Token Next;;) {
    Raw.LexFromRawLexer(Next);
    if (Next.is(tok::eof))
      return Tokens;
    if (Next.isAtStartOfLine())
      InDirective = Next.is(tok::hash);
    size_t End = Raw.getBufferLocation() - Copy.data();
    Tokens.push_back({Text.slice(End - Next.getLength(), End),
                      Next.is(tok::raw_identifier), Qualified, InDirective});
    Qualified = Next.isOneOf(tok::period, tok::arrow, tok::coloncolon);
  }
}

bool mayExpandTo(StringRef Word, StringRef Sought, const Preprocessor &PP) {
  auto Known = PP.getIdentifierTable().find(Word);
  if (Known == PP.getIdentifierTable().end())
    return Word == Sought;
  llvm::SmallSetVector<const IdentifierInfo *, 8> Reached;
  Reached.insert(Known->second);
  for (size_t Next = 0; Next < Reached.size(); ++Next) {
    if (Reached[Next]->getName() == Sought)
      return true;
    for (const MacroDirective *Each =
             PP.getLocalMacroDirectiveHistory(Reached[Next]);
         Each; Each = Each->getPrevious())
      if (const auto *Definition = dyn_cast<DefMacroDirective>(Each))
        for (const Token &Part : Definition->getInfo()->tokens())
          if (Part.is(tok::identifier) &&
              Definition->getInfo()->getParameterNum(Part.getIdentifierInfo()) <
                  0)
            Reached.insert(Part.getIdentifierInfo());
  }
  return false;
}

} // namespace clang::unrecurse
