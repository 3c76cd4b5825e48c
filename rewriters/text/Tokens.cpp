#include "rewriters/text/Tokens.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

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

SmallVector<StringRef> wordsIn(StringRef Text) {
  auto IsWordPart = [](char C) { return llvm::isAlnum(C) || C == '_'; };
  SmallVector<StringRef> Words;
  while (!(Text = Text.drop_until(IsWordPart)).empty()) {
    Words.push_back(Text.take_while(IsWordPart));
    Text = Text.drop_front(Words.back().size());
  }
  return Words;
}

const MacroInfo *macroAt(const IdentifierInfo *Name, SourceLocation Where,
                         Preprocessor &PP) {
  return Name ? PP.getMacroDefinitionAtLoc(Name, Where).getMacroInfo()
              : nullptr;
}

const MacroInfo *macroAt(StringRef Name, SourceLocation Where,
                         Preprocessor &PP) {
  auto Known = PP.getIdentifierTable().find(Name);
  return Known == PP.getIdentifierTable().end()
             ? nullptr
             : macroAt(Known->second, Where, PP);
}

llvm::StringSet<> wordsBehind(StringRef Text, SourceLocation Where,
                              Preprocessor &PP) {
  SmallVector<StringRef> Worklist = wordsIn(Text);
  llvm::erase_if(Worklist, [&](StringRef Word) {
    return Text.take_front(Word.data() - Text.data()).ends_with("::");
  });
  llvm::StringSet<> Found;
  while (!Worklist.empty()) {
    StringRef Word = Worklist.pop_back_val();
    const MacroInfo *Macro = macroAt(Word, Where, PP);
    if (!Found.insert(Word).second || !Macro)
      continue;
    bool Qualified = false;
    for (const Token &Each : Macro->tokens()) {
      const IdentifierInfo *Id = Each.getIdentifierInfo();
      if (Id && !Qualified && Macro->getParameterNum(Id) < 0)
        Worklist.push_back(Id->getName());
      Qualified = Each.isOneOf(tok::period, tok::arrow, tok::coloncolon);
    }
  }
  return Found;
}

SmallVector<const IdentifierInfo *> freeNamesOf(const MacroInfo &Macro) {
  SmallVector<const IdentifierInfo *> Names;
  for (const Token &Each : Macro.tokens())
    if (Each.is(tok::identifier) &&
        Macro.getParameterNum(Each.getIdentifierInfo()) < 0)
      Names.push_back(Each.getIdentifierInfo());
  return Names;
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
        Reached.insert_range(freeNamesOf(*Definition->getInfo()));
  }
  return false;
}

} // namespace clang::unrecurse
