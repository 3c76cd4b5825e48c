// Classifies each parameter by how a loop can give it its next value.
#include "matchers/function/Parameters.h"
#include "matchers/ast/Types.h"
#include "matchers/function/CopiedScalars.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/preprocessor/MacroVariants.h"

namespace clang::unrecurse {

const VarDecl *passedVariable(const Function &F, const CallSite &Site,
                              unsigned Index) {
  // In another configuration, a macro may expand to a different argument.
  if (SourceLocation Begin = Site.Arguments[Index]->getBeginLoc();
      Begin.isMacroID() && Site.Call->getEndLoc().isFileID() &&
      variantsAt(F.context().getSourceManager().getExpansionLoc(Begin),
                 F.unit().Configs.Files)
          .MayDiffer)
    return nullptr;
  const auto *Pack = dyn_cast<PackExpansionExpr>(Site.Arguments[Index]);
  return variableOf(
      withoutMove(Pack ? Pack->getPattern() : Site.Arguments[Index]));
}

bool passesOn(const Function &F, const CallSite &Site, unsigned Index) {
  return passedVariable(F, Site, Index) == F.decl()->getParamDecl(Index);
}

bool callsOtherObject(const Function &F, const CallSite &Site) {
  const auto *Method = dyn_cast<CXXMethodDecl>(F.decl());
  if (!Site.Object || !Method || Method->isStatic() || F.isLambda())
    return false;
  const Expr *Object = bare(Site.Object);
  if (const auto *Deref = dyn_cast<UnaryOperator>(Object);
      Deref && Deref->getOpcode() == UO_Deref && !Site.Arrow)
    Object = bare(Deref->getSubExpr());
  return !isa<CXXThisExpr>(Object);
}

bool bindsDirectly(const Function &F, const CallSite &Site, unsigned Index) {
  if (!Site.Callee->decl()->getParamDecl(Index)->getType()->isReferenceType())
    return false;
  return llvm::none_of(
      F.instantiationsOf(Site.Arguments[Index]),
      [](const InstantiatedExpr &Each) { return isTemporary(Each.Full); });
}

/// Whether parameter \p Index is the `self` of `self(self, ...)`.
static bool isOwnClosure(const Function &F, unsigned Index) {
  return F.isLambda() && Index == 0 &&
         cast<CXXMethodDecl>(F.decl())->getParent()->isGenericLambda() &&
         llvm::all_of(F.sites(), [&](const CallSite &Site) {
           return !Site.Object || variableOf(withoutMove(Site.Object)) ==
                                      F.decl()->getParamDecl(0);
         });
}

/// Checks the elements of standard classes too, as these declare `operator=`
/// even where it would not compile.
static bool canAssign(QualType T, const Function &F) {
  if (isStdValue(T))
    return stdClassName(T) == "allocator" ||
           llvm::all_of(typeArguments(T), [&](QualType Part) {
             return !Part.isConstQualified() && canAssign(Part, F);
           });
  const CXXRecordDecl *Class = elementOf(T)->getAsCXXRecordDecl();
  return !Class || F.isPlain(T) || !ownedType(T).isNull() ||
         (Class->hasDefinition() && !Class->isLambda() &&
          Class->hasSimpleCopyAssignment());
}

static Passing planParameter(const Function &F, unsigned Index,
                             bool AssignsClasses) {
  const ParmVarDecl *Parameter = F.decl()->getParamDecl(Index);
  bool PassedOn = llvm::all_of(F.sites(), [&](const CallSite &Site) {
    return passesOn(F, Site, Index);
  });
  if (llvm::is_contained(copiedScalars(F), Parameter))
    return Passing::Assigned;
  if (Parameter->getType()->isReferenceType() || Parameter->isParameterPack())
    return PassedOn ? Passing::Unchanged : Passing::Indirect;
  EffectAnalysis &Effects = F.unit().Effects;
  Use Uses = F.usesOf(Parameter);
  if (PassedOn && !Uses.Modified &&
      (isOwnClosure(F, Index) ||
       F.holdsFor(Parameter, [&](QualType T) { return canElideCopy(T, F); })))
    return Passing::Unchanged;
  bool Assignable = F.holdsFor(Parameter, [&](QualType T) {
    return F.isPlain(T) ||
           (AssignsClasses && Effects.hasPureDestructor(T) &&
            (!ownedType(T).isNull() ||
             (isStdValue(T) && Effects.hasPureCopy(T) && canAssign(T, F))));
  });
  bool Lent = Uses.Escapes || (Uses.LendsContent && !F.isPlain(Parameter));
  return Assignable && !Lent && !hidesConst(Parameter, F) ? Passing::Assigned
                                                          : Passing::Indirect;
}

ParameterPlan planParameters(const Function &F, bool AssignsClasses) {
  ParameterPlan Plan;
  for (unsigned I = 0; I < F.decl()->getNumParams(); ++I)
    Plan.Parameters.push_back(planParameter(F, I, AssignsClasses));
  Plan.ObjectChanges = llvm::any_of(F.sites(), [&](const CallSite &Site) {
    return callsOtherObject(F, Site);
  });
  return Plan;
}

bool keepsTemporaries(const Function &F, const CallSite &Site) {
  auto Lasts = [&](const Expr *Operand) {
    auto IsSite = [&](const Expr *E) { return F.siteAt(E); };
    return Operand && !lastingTemporaries(F, Operand, IsSite).empty();
  };
  for (auto [Index, Argument] : llvm::enumerate(Site.Arguments)) {
    QualType T = Site.Callee->decl()->getParamDecl(Index)->getType();
    if (isa<PackExpansionExpr>(Argument))
      continue;
    if (Lasts(Argument) ||
        (T->isReferenceType() && !bindsDirectly(F, Site, Index) &&
         !isCopiedArgument(bare(Argument), F)))
      return true;
  }
  return Lasts(Site.Object);
}

} // namespace clang::unrecurse
