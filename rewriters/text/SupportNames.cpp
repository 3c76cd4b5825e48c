#include "rewriters/text/SupportNames.h"
#include "matchers/ast/NameHiding.h"
#include "clang/AST/ASTContext.h"

namespace clang::unrecurse {

std::string supportName(const DeclContext *Scope, StringRef Name) {
  ASTContext &Ctx = Scope->getParentASTContext();
  IdentifierInfo &Ours = Ctx.Idents.get("unrecurse");
  bool Hidden = isHidden(&Ours, nullptr, Ctx.getTranslationUnitDecl(), Scope);
  return ((Hidden ? "::" : "") + Ours.getName() + "::" + Name).str();
}

} // namespace clang::unrecurse
