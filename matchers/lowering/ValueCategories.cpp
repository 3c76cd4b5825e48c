#include "matchers/lowering/ValueCategories.h"
#include "matchers/ast/Types.h"

namespace clang::unrecurse {

bool mayHaveOtherTypes(const Expr *E, const Function &F) {
  return bare(E)->isTypeDependent() && F.isOpen() && !F.trustsInstances();
}

/// Whether `*` and `[]` on \p E are built in or come from the standard library.
static bool hasKnownElements(const Expr *E, const Function &F) {
  return F.holdsFor(E, [](QualType T) {
    return T->isPointerType() || T->isArrayType() || isStdValue(T) ||
           !ownedType(T).isNull();
  });
}

static bool isWrittenAsValue(const Expr *E, const Function &F) {
  if (const CallSite *Site = F.siteAt(E))
    return !Site->Callee->decl()->getReturnType()->isReferenceType();
  return isa<CXXUnresolvedConstructExpr>(E) ||
         (!E->isTypeDependent() && E->isPRValue() && !isa<CXXThrowExpr>(E));
}

/// Whether the text of \p E shows its category, whatever its type.
static bool showsCategory(const Expr *E, const Function &F) {
  E = bare(E);
  if (!E->isTypeDependent() || F.siteAt(E) || memberAccess(E) ||
      withoutMove(E) != E ||
      isa<DeclRefExpr, CXXThisExpr, ExplicitCastExpr, CXXNewExpr, LambdaExpr,
          CXXUnresolvedConstructExpr, InitListExpr, ParenListExpr, StmtExpr>(E))
    return true;
  if (const auto *Unary = dyn_cast<UnaryOperator>(E))
    return hasKnownElements(Unary->getSubExpr(), F);
  if (const auto *Subscript = dyn_cast<ArraySubscriptExpr>(E))
    return hasKnownElements(Subscript->getLHS(), F);
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E))
    return isWrittenAsValue(bare(Choice->getTrueExpr()), F) ||
           isWrittenAsValue(bare(Choice->getFalseExpr()), F) ||
           (showsCategory(Choice->getTrueExpr(), F) &&
            showsCategory(Choice->getFalseExpr(), F));
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E))
    return Operator->getOperator() == OO_Star && Operator->getNumArgs() == 1 &&
           hasKnownElements(Operator->getArg(0), F);
  const auto *Invocation = dyn_cast<CallExpr>(E);
  std::optional<MemberAccess> Method =
      Invocation ? memberAccess(bare(Invocation->getCallee())) : std::nullopt;
  return Method && Method->Base && !Method->Arrow &&
         F.holdsFor(Method->Base, isStdValue);
}

static bool isEverXValue(const Expr *E, const Function &F) {
  return F.isInstantiated() && llvm::any_of(F.instantiationsOf(E), isXValue);
}

bool mayVaryInCategory(const Expr *E, const Function &F) {
  return !instancesAgree(E, F, categoryOf) ||
         (mayHaveOtherTypes(E, F) && !showsCategory(E, F) &&
          !isEverXValue(E, F));
}

/// `const T &`, `auto &&` or `decltype(auto)`.
static bool takesAnyCategory(QualType Written) {
  if (Written->isLValueReferenceType())
    return Written->getPointeeType().isConstQualified();
  const auto *Deduced = Written.getNonReferenceType()->getAs<AutoType>();
  return Deduced && !Written.getNonReferenceType().hasQualifiers() &&
         (Written->isRValueReferenceType() || Deduced->isDecltypeAuto());
}

bool mayVaryInCategory(const VarDecl *Var, const CXXForRangeStmt *Loop,
                       const Function &F) {
  if (!Var->getType()->isDependentType() && !F.decl()->isDependentContext())
    return false;
  if (!Var->hasLocalStorage() || !takesAnyCategory(Var->getType()))
    return false;
  if (!Loop)
    return Var->hasInit() && mayVaryInCategory(Var->getInit(), F);
  const Expr *Range = Loop->getRangeInit();
  return !instancesAgree(Var, F, [](const Function::InstantiatedVar &Each) {
    return Each.first->hasInit() && bare(Each.first->getInit())->isPRValue();
  }) || (mayHaveOtherTypes(Range, F) && !hasKnownElements(Range, F));
}

bool mayBeClassOperand(const Expr *E, const Function &F) {
  const auto *Above = dyn_cast_or_null<Expr>(F.writtenParent(E));
  // These take their operands in order, or by a declared parameter.
  if (!Above || isa<InitListExpr, DesignatedInitExpr>(Above) ||
      memberAccess(Above) || F.siteAt(Above))
    return false;
  return mayHaveOtherTypes(E, F) && !F.isPlain(E) &&
         llvm::all_of(F.instantiationsOf(E), [](const InstantiatedExpr &Each) {
           return Each.Bare->isLValue() && Each.Full->isPRValue() &&
                  Each.Bare->getType()->isScalarType() &&
                  !findNode(Each.Bare, llvm::IsaPred<MaterializeTemporaryExpr>);
         });
}

/// The one function that \p Invocation can reach by its name, or null.
static const FunctionDecl *onlyCallee(const CallExpr *Invocation,
                                      const Function &F) {
  if (const CallSite *Site = F.siteAt(Invocation))
    return Site->Callee->decl();
  const auto *Overloads = dyn_cast<OverloadExpr>(bare(Invocation->getCallee()));
  if (!Overloads)
    return Invocation->getDirectCallee();
  return Overloads->getNumDecls() == 1
             ? dyn_cast<FunctionDecl>(
                   Overloads->decls_begin()->getUnderlyingDecl())
             : nullptr;
}

bool mayConvertOtherwise(const Expr *E, const Function &F) {
  if (!mayHaveOtherTypes(E, F))
    return false;
  const Stmt *Above = F.writtenParent(E);
  const auto *Invocation = dyn_cast_or_null<CallExpr>(Above);
  if (const FunctionDecl *Callee =
          Invocation && !isa<CXXOperatorCallExpr>(Invocation)
              ? onlyCallee(Invocation, F)
              : nullptr)
    for (auto [Argument, Parameter] :
         llvm::zip(Invocation->arguments(), Callee->parameters()))
      if (bare(Argument) == bare(E))
        return Parameter->getType()->isDependentType();
  return true;
}

void holdAsGiven(Variable &V, const Expr *E, const Function &F) {
  V.Source = E;
  V.Storage = Variable::StorageKind::Slot;
  V.Binds = V.HidesReference = V.Pinned = V.NeedsDestructor = true;
  if (E && isEverXValue(E, F))
    V.Obstacle = "is an rvalue reference only by the template's arguments";
}

bool isHeldAsGiven(const Variable &V) {
  if (!V.Decl)
    return V.Binds && V.Source;
  return V.Binds && (V.Type.isNull() || V.Decl->getType()->isReferenceType());
}

} // namespace clang::unrecurse
