#include "matchers/HiddenReferences.h"

namespace clang::unrecurse {

static bool mayHideReference(QualType Written) {
  return !Written.isNull() && Written->isDependentType() &&
         !Written->isReferenceType();
}

bool hidesReference(const VarDecl *Var, const Function &F) {
  return mayHideReference(Var->getType()) &&
         llvm::any_of(F.twins(Var), [](const Function::VariableTwin &Each) {
           return Each.first->getType()->isReferenceType();
         });
}

/// The type of \p E with the reference that an expression drops; null if no
/// declaration or cast gives it.
static QualType declaredType(const Expr *E) {
  if (const auto *Ref = dyn_cast<DeclRefExpr>(E))
    return Ref->getDecl()->getType();
  if (const auto *Member = dyn_cast<MemberExpr>(E))
    return Member->getMemberDecl()->getType();
  if (const auto *Cast = dyn_cast<ExplicitCastExpr>(E))
    return Cast->getTypeAsWritten();
  if (const auto *Cast = dyn_cast<CXXUnresolvedConstructExpr>(E))
    return Cast->getTypeAsWritten();
  const auto *Call = dyn_cast<CallExpr>(E);
  const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
  return Callee ? Callee->getReturnType() : QualType();
}

bool hidesReference(const Expr *E, const Function &F) {
  return mayHideReference(declaredType(bare(E))) &&
         llvm::any_of(F.twins(E), [](const Twin &Each) {
           QualType Seen = declaredType(Each.Bare);
           return !Seen.isNull() && Seen->isReferenceType();
         });
}

bool hidesReferenceResult(const Function &F) {
  return mayHideReference(F.decl()->getReturnType()) &&
         llvm::any_of(F.instances(), [](const FunctionDecl *Each) {
           return Each->getReturnType()->isReferenceType();
         });
}

} // namespace clang::unrecurse
