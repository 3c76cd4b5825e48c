#include "matchers/ast/NameHiding.h"
#include "clang/AST/DeclTemplate.h"

namespace clang::unrecurse {

/// The same declaration for a class, its aliases, its injected name and its
/// template.
static const Decl *entityOf(const NamedDecl *D) {
  D = D->getUnderlyingDecl();
  if (const auto *Alias = dyn_cast<TypedefNameDecl>(D))
    if (const TagDecl *Tag = Alias->getUnderlyingType()->getAsTagDecl();
        Tag && !isa<ClassTemplateSpecializationDecl>(Tag) &&
        !Tag->isTemplated() && !Alias->getUnderlyingType().hasQualifiers())
      D = Tag;
  if (const auto *Class = dyn_cast<CXXRecordDecl>(D);
      Class && Class->isInjectedClassName())
    D = cast<CXXRecordDecl>(Class->getDeclContext());
  if (const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(D))
    D = Instance->getSpecializedTemplate();
  if (const auto *Template = dyn_cast<ClassTemplateDecl>(D))
    D = Template->getTemplatedDecl();
  return D->getCanonicalDecl();
}

namespace {

struct HidingSearch {
  DeclarationName Name;
  const NamedDecl *Meant;
  const DeclContext *Home;

  bool hides(const NamedDecl *D) const {
    // The name before a `::` is never taken for a variable or a function.
    bool IsNamespace = !Meant || isa<NamespaceDecl>(Meant);
    if (D->getDeclName() != Name ||
        (IsNamespace && isa<ValueDecl, FunctionTemplateDecl>(D)))
      return false;
    return !Meant || entityOf(D) != entityOf(Meant);
  }

  template <typename Declarations> bool among(const Declarations &All) const {
    return llvm::any_of(All, [&](const NamedDecl *D) { return hides(D); });
  }

  bool inMembers(const DeclContext *Scope) const {
    if (Scope->Equals(Home) || !Scope->isLookupContext() ||
        Scope->isTransparentContext())
      return false;
    if (DeclContextLookupResult Found = Scope->lookup(Name); !Found.empty())
      return among(Found);
    const auto *Class = dyn_cast<CXXRecordDecl>(Scope);
    return Class && Class->hasDefinition() &&
           llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
             return !Base.getType()->isDependentType() &&
                    inMembers(Base.getType()->getAsCXXRecordDecl());
           });
  }

  bool inTemplateParameters(const DeclContext *Scope) const {
    // Each declaration of a template has parameters of its own.
    if (Meant && Meant->isTemplateParameter())
      return false;
    // A member defined outside its class may rename those of the class.
    if (const auto *Member = dyn_cast<FunctionDecl>(Scope))
      for (unsigned I = 0; I < Member->getNumTemplateParameterLists(); ++I)
        if (among(*Member->getTemplateParameterList(I)))
          return true;
    const TemplateParameterList *List =
        cast<Decl>(Scope)->getDescribedTemplateParams();
    return List && among(*List);
  }

  bool inUsedNamespaces(const DeclContext *Scope) const {
    // These overload a function, and do not hide it.
    return !isa_and_nonnull<FunctionDecl>(Meant) && Scope->isFileContext() &&
           llvm::any_of(Scope->using_directives(),
                        [&](const UsingDirectiveDecl *Using) {
                          return inMembers(Using->getNominatedNamespace());
                        });
  }
};

} // namespace

bool isHidden(DeclarationName Name, const NamedDecl *Meant,
              const DeclContext *Home, const DeclContext *Scope) {
  HidingSearch Search{Name, Meant, Home};
  for (; Scope; Scope = Scope->getParent()) {
    if (Search.inUsedNamespaces(Scope))
      return true;
    if (Scope->Equals(Home))
      return false;
    if (Search.inMembers(Scope) || Search.inTemplateParameters(Scope))
      return true;
  }
  return false;
}

} // namespace clang::unrecurse
