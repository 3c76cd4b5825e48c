#include "matchers/teardown/SelfOwners.h"
#include "matchers/ast/DependentCalls.h"
#include "matchers/effects/ClassUsageIndex.h"

namespace clang::unrecurse {

static void findSelfOwners(const DeclContext *Scope, bool Uninstantiated,
                           std::vector<const FieldDecl *> &Links) {
  for (const Decl *D : Scope->decls()) {
    if (isInSystemHeader(D) || D->isImplicit())
      continue;
    if (const auto *Template = dyn_cast<ClassTemplateDecl>(D))
      findSelfOwners(Template->getTemplatedDecl(),
                     Template->specializations().empty(), Links);
    else if (isa<NamespaceDecl, LinkageSpecDecl, CXXRecordDecl>(D))
      findSelfOwners(cast<DeclContext>(D), Uninstantiated, Links);
  }
  const auto *Class = dyn_cast<CXXRecordDecl>(Scope);
  if (!Uninstantiated || !Class || !Class->isThisDeclarationADefinition())
    return;
  if (const CXXDestructorDecl *Destructor = declaredDestructor(Class);
      Destructor && Destructor->isUserProvided())
    return;
  auto Link = llvm::find_if(Class->fields(), [&](const FieldDecl *Field) {
    return ownsClass(Field->getType(), Class);
  });
  if (Link != Class->field_end())
    Links.push_back(*Link);
}

std::vector<const FieldDecl *> findSelfOwningTemplates(ASTContext &Ctx) {
  std::vector<const FieldDecl *> Links;
  findSelfOwners(Ctx.getTranslationUnitDecl(), false, Links);
  return Links;
}

} // namespace clang::unrecurse
