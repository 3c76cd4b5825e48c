// Writes out the names of variables that a macro pastes together from
// `__LINE__` or `__COUNTER__`. Where such a name is only a part of a macro's
// expansion, that macro is expanded first.
#include "rewriters/prepare/Prepare.h"
#include "rewriters/text/Naming.h"
#include "rewriters/text/Tokens.h"

namespace clang::unrecurse {

/// Whether the text of the macro use at \p Where leads to \p Builtin.
static bool reaches(SourceLocation Where, StringRef Builtin,
                    const RewriteContext &RC) {
  CharSourceRange Use = RC.sources().getExpansionRange(Where);
  return wordsBehind(Lexer::getSourceText(Use, RC.sources(), RC.language()),
                     Use.getBegin(), RC.TU.PP)
      .contains(Builtin);
}

static bool hasNumberedName(const VarDecl *Var, const RewriteContext &RC) {
  const SourceManager &SM = RC.sources();
  SourceLocation Where = Var->getLocation();
  return Where.isMacroID() &&
         SM.isWrittenInScratchSpace(SM.getSpellingLoc(Where)) &&
         nameOf(Var).find_first_of("0123456789") != StringRef::npos &&
         (reaches(Where, "__LINE__", RC) || reaches(Where, "__COUNTER__", RC));
}

/// Whether a recursive call of \p F is in the scope of \p Declaration.
static bool isInScopeAtCall(const DeclStmt *Declaration, const Function &F,
                            const SourceManager &SM) {
  auto Follows = [&](const CallSite &Site) {
    return SM.isBeforeInTranslationUnit(Declaration->getBeginLoc(),
                                        Site.Call->getEndLoc());
  };
  return F.containsSite(F.parent(Declaration)) &&
         llvm::any_of(F.sites(), Follows);
}

static void writeOut(const VarDecl *Var, const Function &F,
                     RewriteContext &RC) {
  const SourceManager &SM = RC.sources();
  SmallVector<SourceLocation, 4> Places{Var->getLocation()};
  for (const DeclRefExpr *Ref : referencesIn(F.body()))
    if (Ref->getDecl() == Var && Ref->getLocation().isMacroID())
      Places.push_back(Ref->getLocation());
  // This use no longer steps the counter, so a later one gets the old name.
  std::string Name = reaches(Var->getLocation(), "__COUNTER__", RC)
                         ? Var->getName().str() + "_"
                         : Var->getName().str();
  for (SourceLocation Where : Places) {
    CharSourceRange Text = Lexer::makeFileCharRange(
        CharSourceRange::getTokenRange(Where), SM, RC.language());
    if (Text.isInvalid()) {
      RC.expand(Where);
      continue;
    }
    unsigned Length =
        SM.getFileOffset(Text.getEnd()) - SM.getFileOffset(Text.getBegin());
    Edit Change = RC.editAt(Text.getBegin(), Length, Name);
    if (!llvm::is_contained(RC.Preparation, Change))
      RC.Preparation.push_back(std::move(Change));
  }
}

bool preparePastedNames(const Recursion &Cycle, RewriteContext &RC) {
  for (const Function &F : Cycle.functions())
    for (auto [Var, In] : localsIn(F.body())) {
      if (!isInScopeAtCall(In, F, RC.sources()) || !hasNumberedName(Var, RC) ||
          !mentions(F.body(), Var))
        continue;
      writeOut(Var, F, RC);
      if (!RC.Preparation.empty())
        RC.Outcome.refuse(Var->getLocation(),
                          "a macro names a variable after its position");
    }
  return !RC.Preparation.empty();
}

} // namespace clang::unrecurse
