// A frame cannot name the type of a closure, so a closure with state is stored
// in a std::function. This file checks that the program cannot tell the
// difference.
#include "matchers/ast/Types.h"
#include "matchers/lowering/StorageKinds.h"

namespace clang::unrecurse {

namespace {
/// Follows a closure into the user's templates that it is handed to.
class TypeUses {
public:
  explicit TypeUses(const CXXRecordDecl *Closure) : Closure(Closure) {}

  /// Whether \p Body may behave differently with another type of callable.
  bool anyIn(const Stmt *Body) {
    return findNode(Body, [&](const Stmt *S) { return dependsOnType(S); });
  }

private:
  bool isClosure(QualType T) const {
    return !T.isNull() &&
           T.getNonReferenceType()->getAsCXXRecordDecl() == Closure;
  }

  bool dependsOnType(const Stmt *S) {
    if (const auto *Ref = dyn_cast<DeclRefExpr>(S))
      return isClosure(Ref->getType()) && Ref->isNonOdrUse();
    if (const auto *Size = dyn_cast<UnaryExprOrTypeTraitExpr>(S))
      return isClosure(Size->getTypeOfArgument());
    // The only member that code can name is the conversion to a function
    // pointer.
    if (const auto *Member = dyn_cast<MemberExpr>(S))
      return isClosure(Member->getBase()->getType());
    const auto *Invocation = dyn_cast<CallExpr>(S);
    const FunctionDecl *Callee =
        Invocation ? Invocation->getDirectCallee() : nullptr;
    if (!Callee || isInSystemHeader(Callee) ||
        llvm::none_of(Callee->parameters(), [&](const ParmVarDecl *Each) {
          return isClosure(Each->getType());
        }))
      return false;
    // Each instantiation of a template has its own static variables.
    return Seen.insert(Callee).second &&
           (!Callee->hasBody() || findNode(Callee->getBody(), declaresStatic) ||
            anyIn(Callee->getBody()));
  }

  const CXXRecordDecl *Closure;
  llvm::SmallPtrSet<const FunctionDecl *, 4> Seen;
};
} // namespace

bool canEraseClosure(const VarDecl *Var, const Function &F) {
  const LambdaExpr *Lambda = closureOf(Var);
  assert(Lambda && "the variable must hold a closure");
  const CXXMethodDecl *Call = Lambda->getCallOperator();
  const CXXRecordDecl *Closure = Lambda->getLambdaClass();
  return !Lambda->isGenericLambda() && !Call->isDependentContext() &&
         !Call->isVariadic() &&
         Call->getMinRequiredArguments() == Call->getNumParams() &&
         Closure->hasSimpleCopyConstructor() &&
         isMovable(Lambda->getType(), F.context()) &&
         !TypeUses(Closure).anyIn(F.body());
}

} // namespace clang::unrecurse
