// Finds dependent types, such as `typename Traits::param_type`, that look like
// plain values but are references, const or arrays in some instantiation.
#include "matchers/function/Queries.h"

namespace clang::unrecurse {

using TypeTest = Function::TypeTest;

static bool mayHide(QualType Written, TypeTest Is) {
  return !Written.isNull() && Written->isDependentType() &&
         !Written->isReferenceType() && !Is(Written);
}

static bool hides(const VarDecl *Var, const Function &F, TypeTest Is) {
  return mayHide(Var->getType(), Is) &&
         llvm::any_of(F.instantiationsOf(Var), [&](const auto &Each) {
           return Is(Each.first->getType());
         });
}

/// The type of \p E including a reference, which Expr::getType drops. Null if
/// no declaration or cast gives the type.
static QualType declaredType(const Expr *E) {
  if (const auto *Ref = dyn_cast<DeclRefExpr>(E))
    return Ref->getDecl()->getType();
  if (const auto *Member = dyn_cast<MemberExpr>(E))
    return Member->getMemberDecl()->getType();
  if (const auto *Cast = dyn_cast<ExplicitCastExpr>(E))
    return Cast->getTypeAsWritten();
  if (const auto *Cast = dyn_cast<CXXUnresolvedConstructExpr>(E))
    return Cast->getTypeAsWritten();
  const FunctionDecl *Callee = isa<CallExpr>(E) ? calleeOf(E) : nullptr;
  return Callee ? Callee->getReturnType() : QualType();
}

static bool isDeclaredAs(const Expr *E, const Function &F, TypeTest Is) {
  return llvm::any_of(F.instantiationsOf(E), [&](const InstantiatedExpr &Each) {
    QualType Seen = declaredType(Each.Bare);
    return !Seen.isNull() && Is(Seen);
  });
}

static bool hidesResult(const Function &F, TypeTest Is) {
  return mayHide(F.decl()->getReturnType(), Is) &&
         llvm::any_of(F.instances(), [&](const FunctionDecl *Each) {
           return Is(Each->getReturnType());
         });
}

static bool isReference(QualType T) { return T->isReferenceType(); }
static bool isConst(QualType T) { return T.isConstQualified(); }

/// Whether \p Written is like `decltype(c.get())` or `typename C::reference`.
static bool isMeantForReferences(QualType Written) {
  const Type *T = Written.getCanonicalType().getTypePtr();
  if (const auto *Member = dyn_cast<DependentNameType>(T))
    return Member->getIdentifier()->getName().contains_insensitive("ref");
  const auto *Decltype = dyn_cast<DecltypeType>(T);
  return Decltype && !isa<DeclRefExpr>(Decltype->getUnderlyingExpr());
}

bool hidesReference(const VarDecl *Var, const Function &F) {
  return hides(Var, F, isReference) ||
         (F.isOpen() && !F.trustsInstances() && Var->isLocalVarDecl() &&
          isMeantForReferences(Var->getType()));
}

bool hidesReference(const Expr *E, const Function &F) {
  return mayHide(declaredType(bare(E)), isReference) &&
         isDeclaredAs(E, F, isReference);
}

bool hidesReferenceResult(const Function &F) {
  return hidesResult(F, isReference);
}

bool hidesConst(const VarDecl *Var, const Function &F) {
  return hides(Var, F, isConst);
}

bool hidesConst(const Expr *E, const Function &F) {
  if (const CallSite *Site = F.siteAt(E))
    return hidesConstResult(*Site->Callee);
  QualType Written = bare(E)->getType();
  return mayHide(Written, isConst) && !Written->isBuiltinType() &&
         (isDeclaredAs(E, F, isConst) ||
          llvm::any_of(F.instantiationsOf(E), [](const InstantiatedExpr &Each) {
            return isConst(Each.Bare->getType());
          }));
}

bool hidesConstResult(const Function &F) { return hidesResult(F, isConst); }

bool hidesArray(const VarDecl *Var, const Function &F) {
  return hides(Var, F, [](QualType T) { return T->isArrayType(); });
}

} // namespace clang::unrecurse
