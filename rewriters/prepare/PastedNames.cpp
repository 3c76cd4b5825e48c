// Writes out the names of variables that a macro pastes together from
// `__LINE__` or `__COUNTER__`. Where such a name is only a part of a macro's
// expansion, that macro is expanded first.
#include "rewriters/prepare/Prepare.h"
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

/// The variables with such names that are in scope at a recursive call.
static SmallVector<const VarDecl *, 2>
numberedVariables(const Function &F, const RewriteContext &RC) {
  const SourceManager &SM = RC.sources();
  SmallVector<const VarDecl *, 2> Found;
  walk(F.body(), [&](const Stmt *S) {
    const auto *Declaration = dyn_cast<DeclStmt>(S);
    if (!Declaration || !F.containsSite(F.parent(S)))
      return true;
    bool CallFollows = llvm::any_of(F.sites(), [&](const CallSite &Site) {
      return SM.isBeforeInTranslationUnit(S->getBeginLoc(),
                                          Site.Call->getEndLoc());
    });
    for (const Decl *Each : Declaration->decls())
      if (const auto *Var = dyn_cast<VarDecl>(Each); Var && CallFollows &&
                                                     hasNumberedName(Var, RC) &&
                                                     mentions(F.body(), Var))
        Found.push_back(Var);
    return true;
  });
  return Found;
}

static void writeOut(const VarDecl *Var, const Function &F,
                     RewriteContext &RC) {
  const SourceManager &SM = RC.sources();
  SmallVector<SourceLocation, 4> Places{Var->getLocation()};
  walk(F.body(), [&](const Stmt *S) {
    if (const auto *Ref = dyn_cast<DeclRefExpr>(S);
        Ref && Ref->getDecl() == Var && Ref->getLocation().isMacroID())
      Places.push_back(Ref->getLocation());
    return true;
  });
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
    for (const VarDecl *Var : numberedVariables(F, RC)) {
      writeOut(Var, F, RC);
      if (!RC.Preparation.empty())
        RC.Outcome.refuse(Var->getLocation(),
                          "a macro names a variable after its position");
    }
  return !RC.Preparation.empty();
}

} // namespace clang::unrecurse
