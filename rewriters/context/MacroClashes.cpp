// The part of RewriteContext that finds the user's macros that are named like a
// word of the generated code.
#include "rewriters/context/RewriteContext.h"
#include "rewriters/result/Prelude.h"
#include "rewriters/text/Tokens.h"

namespace clang::unrecurse {

static const MacroInfo *usersMacro(StringRef Name, SourceLocation Where,
                                   const RewriteContext &RC) {
  const MacroInfo *Macro = macroAt(Name, Where, RC.TU.PP);
  if (!Macro)
    return nullptr;
  SourceLocation Defined = Macro->getDefinitionLoc();
  const SourceManager &SM = RC.sources();
  bool IsUsers =
      SM.isWrittenInCommandLineFile(Defined) || !SM.isInSystemHeader(Defined);
  return IsUsers ? Macro : nullptr;
}

std::set<std::string>
RewriteContext::macrosOverSupport(SourceLocation Where) const {
  std::set<std::string> Names;
  for (const std::string &Word : supportWords())
    if (usersMacro(Word, Where, *this))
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
                            const RewriteContext &RC) {
  StringRef Text =
      Lexer::getSourceText(RC.sources().getExpansionRange(F->getSourceRange()),
                           RC.sources(), RC.language());
  return llvm::any_of(tokensOf(Text), [&](const TextToken &Each) {
    return Each.IsQualified && Each.Text == Word;
  });
}

void RewriteContext::checkMacrosOverEdits(const Group &G) {
  for (const Edit &Change : Result.Edits)
    for (const TextToken &Each : tokensOf(Change.Text)) {
      if (!Each.IsQualified || !isFixedWord(Each.Text))
        continue;
      bool Called = StringRef(Each.Text.end()).ltrim().starts_with("(");
      for (const FunctionDecl *F : G.Patterns) {
        SourceLocation Where = sources().getExpansionLoc(F->getLocation());
        const MacroInfo *Macro = usersMacro(Each.Text, Where, *this);
        if (Macro && (Called || Macro->isObjectLike()) &&
            llvm::none_of(G.Patterns, [&](const FunctionDecl *Any) {
              return writesQualified(Any, Each.Text, *this);
            }))
          return Outcome.refuse(Where,
                                "the macro '" + Each.Text +
                                    "' would replace a word of the new code",
                                "rename the macro");
      }
    }
}

} // namespace clang::unrecurse
