#include "matchers/legality/LateOverloads.h"
#include "clang/Basic/SourceManager.h"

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

static bool mayTake(const FunctionDecl *AlternativeDecl,
                    ArrayRef<const Expr *> Arguments) {
  return Arguments.size() >= AlternativeDecl->getMinRequiredArguments() &&
         Arguments.size() <= AlternativeDecl->getNumParams() &&
         llvm::all_of(llvm::zip(AlternativeDecl->parameters(), Arguments),
                      [](const auto &Pair) {
                        return mayTake(std::get<0>(Pair)->getType(),
                                       std::get<1>(Pair));
                      });
}

/// The name that \p Call looks up in the namespaces of its arguments, if any.
static DeclarationName openName(const CallExpr *Call) {
  const FunctionDecl *Callee = Call->getDirectCallee();
  const auto *Name = dyn_cast<DeclRefExpr>(Call->getCallee()->IgnoreImpCasts());
  return Callee && Name && !Name->hasQualifier() && !Call->isTypeDependent() &&
                 (isa<CXXOperatorCallExpr>(Call) || !Callee->isCXXClassMember())
             ? Callee->getDeclName()
             : DeclarationName();
}

static const FunctionDecl *lateRival(const CallExpr *Call, const Function &F) {
  DeclarationName Name = openName(Call);
  if (Name.isEmpty())
    return nullptr;
  SmallVector<const Expr *, 4> Arguments;
  for (const Expr *Each : writtenArguments(Call))
    Arguments.push_back(bare(Each));
  for (const Expr *Each : Arguments) {
    const TagDecl *Tag = tagOf(Each->getType());
    if (!Tag)
      continue;
    for (const NamedDecl *Found :
         Tag->getEnclosingNamespaceContext()->lookup(Name))
      if (const FunctionDecl *AlternativeDecl = Found->getAsFunction();
          AlternativeDecl && !isInSystemHeader(AlternativeDecl) &&
          F.context().getSourceManager().isBeforeInTranslationUnit(
              F.body()->getEndLoc(),
              AlternativeDecl->getFirstDecl()->getLocation()) &&
          mayTake(AlternativeDecl, Arguments))
        return AlternativeDecl;
  }
  return nullptr;
}

void checkLateOverloads(const Function &F, Verdict &Outcome) {
  if (!F.decl()->isTemplated())
    return;
  walk(F.body(), [&](const Stmt *S) {
    const auto *Call = dyn_cast<CallExpr>(S);
    if (const FunctionDecl *AlternativeDecl =
            Call && !F.siteAt(Call) ? lateRival(Call, F) : nullptr)
      Outcome.refuse(
          Call->getExprLoc(),
          "with its arguments in a frame, this call would also see a later "
          "overload of '" +
              AlternativeDecl->getNameAsString() + "'",
          "qualify the call, or declare that overload above the template");
    return true;
  });
}

} // namespace clang::unrecurse
