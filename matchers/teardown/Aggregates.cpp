// Finds out whether a translation unit depends on a class being an aggregate.
#include "matchers/effects/ClassUsageIndex.h"
#include "matchers/teardown/TeardownContext.h"
#include "clang/AST/DynamicRecursiveASTVisitor.h"

namespace clang::unrecurse {

static bool isClass(QualType T, const CXXRecordDecl *Class) {
  if (T.isNull())
    return false;
  const CXXRecordDecl *Named = T->getAsCXXRecordDecl();
  if (const auto *Dependent =
          dyn_cast<TemplateSpecializationType>(T.getCanonicalType()))
    if (const auto *Template = dyn_cast_or_null<ClassTemplateDecl>(
            Dependent->getTemplateName().getAsTemplateDecl()))
      Named = Template->getTemplatedDecl();
  return Named && writtenClass(Named) == Class;
}

namespace {

// Both finders end their traversal, with false, at the first match.

struct UseFinder : ConstDynamicRecursiveASTVisitor {
  explicit UseFinder(const CXXRecordDecl *Class) : Class(Class) {
    ShouldVisitTemplateInstantiations = true;
    ShouldVisitImplicitCode = true;
  }

  bool VisitExpr(const Expr *E) override {
    if (const auto *Trait = dyn_cast<TypeTraitExpr>(E))
      return Trait->getTrait() != UTT_IsAggregate ||
             !isClass(Trait->getArg(0)->getType(), Class);
    return !isa<InitListExpr, CXXParenListInitExpr>(E) ||
           !isClass(E->getType(), Class);
  }

  bool VisitNamedDecl(const NamedDecl *D) override {
    if (!nameOf(D).starts_with("is_aggregate") || !D->isInStdNamespace())
      return true;
    if (const auto *Value = dyn_cast<VarTemplateSpecializationDecl>(D))
      return !isClass(Value->getTemplateArgs()[0].getAsType(), Class);
    const auto *Trait = dyn_cast<ClassTemplateSpecializationDecl>(D);
    return !Trait || !isClass(Trait->getTemplateArgs()[0].getAsType(), Class);
  }

  const CXXRecordDecl *Class;
};

struct NameFinder : ConstDynamicRecursiveASTVisitor {
  explicit NameFinder(const CXXRecordDecl *Class) : Class(Class) {}

  bool VisitType(const Type *T) override { return !holdsClass({T, 0}); }
  bool VisitExpr(const Expr *E) override { return !holdsClass(E->getType()); }

  bool holdsClass(QualType T) const {
    return isClass(T, Class) ||
           (!T.isNull() && llvm::any_of(typeArguments(T), [&](QualType Part) {
             return holdsClass(Part);
           }));
  }

  const CXXRecordDecl *Class;
};

} // namespace

bool isUsedAsAggregate(const CXXRecordDecl *Class, const UserCode &Code) {
  return !UseFinder(Class).TraverseAST(Class->getASTContext()) ||
         llvm::any_of(Code.definitions(), [&](const FunctionDecl *F) {
           return F->isDependentContext() && Code.patternOf(F) == F &&
                  Code.instancesOf(F).empty() &&
                  !NameFinder(Class).TraverseDecl(F);
         });
}

} // namespace clang::unrecurse
