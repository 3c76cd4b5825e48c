#include "rewriters/text/SupportNames.h"
#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"

namespace clang::unrecurse {

static bool hasRival(const DeclContext *Scope, DeclarationName Ours) {
  auto Declares = [&](const DeclContext *In) {
    return !In->isTranslationUnit() && !In->lookup(Ours).empty();
  };
  return Declares(Scope) ||
         llvm::any_of(Scope->using_directives(),
                      [&](const UsingDirectiveDecl *Using) {
                        return Declares(Using->getNominatedNamespace());
                      });
}

std::string supportName(const DeclContext *Scope, StringRef Name) {
  IdentifierInfo &Ours = Scope->getParentASTContext().Idents.get("unrecurse");
  std::string Qualified = (Ours.getName() + "::" + Name).str();
  for (; Scope; Scope = Scope->getParent())
    if (Scope->isLookupContext() && hasRival(Scope, &Ours))
      return "::" + Qualified;
  return Qualified;
}

} // namespace clang::unrecurse
