#include "rewriters/text/Relocation.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Preprocessor.h"

namespace clang::unrecurse {

static bool isDeclaredBetween(DeclarationName Name, const Function &F,
                              SourceLocation Later) {
  const SourceManager &SM = F.context().getSourceManager();
  for (const DeclContext *Scope = F.decl()->getDeclContext(); Scope;
       Scope = Scope->getParent()) {
    if (!Scope->isFileContext())
      continue;
    for (const NamedDecl *Each : Scope->lookup(Name)) {
      SourceLocation First = Each->getCanonicalDecl()->getLocation();
      if (First.isValid() &&
          SM.isBeforeInTranslationUnit(F.body()->getEndLoc(), First) &&
          SM.isBeforeInTranslationUnit(First, Later))
        return true;
    }
  }
  return false;
}

bool meansTheSameAt(const Plan &P, SourceLocation Later, Job &J) {
  const Function &F = P.F;
  Preprocessor &PP = J.Shop.PP;
  auto MacroAt = [&](IdentifierInfo &Name, SourceLocation Where) {
    return PP.getMacroDefinitionAtLoc(&Name, Where).getMacroInfo();
  };
  for (const BodyText::Word &Each : P.Text.words()) {
    if (Each.Kind != tok::raw_identifier)
      continue;
    IdentifierInfo &Name = PP.getIdentifierTable().get(Each.Text);
    if (MacroAt(Name, F.body()->getBeginLoc()) != MacroAt(Name, Later))
      return false;
  }
  return P.Text.directives().empty() && !findNode(F.body(), [&](const Stmt *S) {
           const auto *Ref = dyn_cast<DeclRefExpr>(S);
           if (isa<PredefinedExpr>(S))
             return !J.sources().isInSystemHeader(
                 J.sources().getSpellingLoc(S->getBeginLoc()));
           return isa<LabelStmt>(S) ||
                  (Ref && !Ref->getDecl()->getParentFunctionOrMethod() &&
                   isDeclaredBetween(Ref->getDecl()->getDeclName(), F, Later));
         });
}

} // namespace clang::unrecurse
