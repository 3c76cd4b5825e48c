// In a template, a frame's type is dependent, and so is a call with an argument
// from the frame. Argument-dependent lookup then happens at instantiation,
// where it also finds overloads that are declared after the template.
#include "matchers/legality/Checks.h"
#include "llvm/ADT/SmallVectorExtras.h"

namespace clang::unrecurse {

/// The class or enumeration that \p T is, or refers or points to.
static const TagDecl *tagOf(QualType T) {
  return T.getNonReferenceType()
      ->getPointeeOrArrayElementType()
      ->getAsTagDecl();
}

static bool mayTake(QualType Parameter, const Expr *Argument) {
  const TagDecl *Given = tagOf(Argument->getType());
  const TagDecl *Taken = tagOf(Parameter);
  if (Parameter->isDependentType())
    return isa_and_nonnull<ClassTemplateSpecializationDecl>(Given) ||
           Parameter.getNonReferenceType()
               ->getPointeeOrArrayElementType()
               ->isTemplateTypeParmType();
  if (!Taken)
    return !isa_and_nonnull<RecordDecl>(Given);
  const auto *Class = dyn_cast_or_null<CXXRecordDecl>(Given);
  const auto *Base = dyn_cast<CXXRecordDecl>(Taken);
  return declaresSameEntity(Given, Taken) ||
         (Class && Base && Class->hasDefinition() &&
          Class->isDerivedFrom(Base));
}

static bool mayTake(const FunctionDecl *Overload,
                    ArrayRef<const Expr *> Arguments) {
  for (auto [Parameter, Argument] :
       llvm::zip(Overload->parameters(), Arguments))
    if (!mayTake(Parameter->getType(), Argument))
      return false;
  return Arguments.size() >= Overload->getMinRequiredArguments() &&
         Arguments.size() <= Overload->getNumParams();
}

/// The name for which \p Call does argument-dependent lookup, if any.
static DeclarationName adlNameOf(const CallExpr *Call) {
  const FunctionDecl *Callee = Call->getDirectCallee();
  const auto *Name = dyn_cast<DeclRefExpr>(Call->getCallee()->IgnoreImpCasts());
  return Callee && Name && !Name->hasQualifier() && !Call->isTypeDependent() &&
                 (isa<CXXOperatorCallExpr>(Call) || !Callee->isCXXClassMember())
             ? Callee->getDeclName()
             : DeclarationName();
}

/// A viable overload for \p Call that is declared after \p F, or null.
static const FunctionDecl *findLateOverload(const CallExpr *Call,
                                            const Function &F) {
  DeclarationName Name = adlNameOf(Call);
  if (Name.isEmpty())
    return nullptr;
  auto Arguments = llvm::map_to_vector(writtenArguments(Call), bare);
  for (const Expr *Each : Arguments) {
    const TagDecl *Tag = tagOf(Each->getType());
    if (!Tag)
      continue;
    for (const NamedDecl *Found :
         Tag->getEnclosingNamespaceContext()->lookup(Name))
      if (const FunctionDecl *Overload = Found->getAsFunction();
          Overload && !isInSystemHeader(Overload) &&
          F.context().getSourceManager().isBeforeInTranslationUnit(
              F.body()->getEndLoc(), Overload->getFirstDecl()->getLocation()) &&
          mayTake(Overload, Arguments))
        return Overload;
  }
  return nullptr;
}

void checkLateOverloads(const Function &F, Verdict &Outcome) {
  if (!F.decl()->isTemplated())
    return;
  forEachNode(F.body(), [&](const Stmt *S) {
    const auto *Call = dyn_cast<CallExpr>(S);
    if (const FunctionDecl *Overload =
            Call && !F.siteAt(Call) ? findLateOverload(Call, F) : nullptr)
      Outcome.refuse(
          Call->getExprLoc(),
          "with its arguments in a frame, this call would also see a later "
          "overload of '" +
              Overload->getNameAsString() + "'",
          "qualify the call, or declare that overload above the template");
  });
}

} // namespace clang::unrecurse
