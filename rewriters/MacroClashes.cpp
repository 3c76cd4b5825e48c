#include "rewriters/MacroClashes.h"
#include "rewriters/Prelude.h"
#include "rewriters/text/Tokens.h"
#include "clang/Lex/Preprocessor.h"

namespace clang::unrecurse {

static const MacroInfo *usersMacro(StringRef Name, SourceLocation Where,
                                   const Job &J) {
  const IdentifierTable &Known = J.Shop.PP.getIdentifierTable();
  auto Id = Known.find(Name);
  if (Id == Known.end() || !Id->second->hadMacroDefinition())
    return nullptr;
  const MacroInfo *Macro =
      J.Shop.PP.getMacroDefinitionAtLoc(Id->second, Where).getMacroInfo();
  if (!Macro)
    return nullptr;
  SourceLocation Defined = Macro->getDefinitionLoc();
  return J.sources().isWrittenInCommandLineFile(Defined) ||
                 !J.sources().isInSystemHeader(Defined)
             ? Macro
             : nullptr;
}

std::set<std::string> macrosOverSupport(SourceLocation Where, const Job &J) {
  std::set<std::string> Names;
  for (const std::string &Word : supportWords())
    if (usersMacro(Word, Where, J))
      Names.insert(Word);
  return Names;
}

/// Whether generated code may write \p Word after `.`, `->` or `::`. Its other
/// words are keywords, or are chosen to be free.
static bool isFixedWord(StringRef Word) {
  static constexpr StringRef OfTheLibrary[] = {
      "back",     "emplace_back", "function", "max",       "min",
      "pop_back", "push_back",    "reverse",  "use_count", "vector"};
  return supportWords().contains(Word.str()) ||
         llvm::is_contained(OfTheLibrary, Word);
}

static bool writesQualified(const FunctionDecl *F, StringRef Word,
                            const Job &J) {
  const SourceManager &SM = J.sources();
  return llvm::any_of(
      tokensOf(Lexer::getSourceText(SM.getExpansionRange(F->getSourceRange()),
                                    SM, J.language())),
      [&](const TextToken &Each) {
        return Each.IsQualified && Each.Text == Word;
      });
}

void checkMacrosOverEdits(const Group &G, Job &J) {
  for (const Edit &Change : J.Result.Edits)
    for (const TextToken &Each : tokensOf(Change.Text)) {
      if (!Each.IsQualified || !isFixedWord(Each.Text))
        continue;
      bool Called = StringRef(Each.Text.end()).ltrim().starts_with("(");
      for (const FunctionDecl *F : G.Patterns) {
        SourceLocation Where = J.sources().getExpansionLoc(F->getLocation());
        const MacroInfo *Macro = usersMacro(Each.Text, Where, J);
        if (Macro && (Called || Macro->isObjectLike()) &&
            llvm::none_of(G.Patterns, [&](const FunctionDecl *Any) {
              return writesQualified(Any, Each.Text, J);
            }))
          return J.Outcome.refuse(Where,
                                  "the macro '" + Each.Text +
                                      "' would replace a word of the new code",
                                  "rename the macro");
      }
    }
}

} // namespace clang::unrecurse
