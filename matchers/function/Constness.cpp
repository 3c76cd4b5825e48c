#include "matchers/function/Constness.h"
#include "matchers/ast/Types.h"

namespace clang::unrecurse {

const Expr *withFields(const Expr *E, const Function &F) {
  for (;;) {
    const auto *Member = dyn_cast_or_null<MemberExpr>(F.writtenParent(E));
    if (!Member || Member->isArrow() ||
        !isa<FieldDecl>(Member->getMemberDecl()))
      return E;
    E = Member;
  }
}

/// It may take a variable as such, where it took a constant.
static bool takesVariables(const NamedDecl *Candidate) {
  const FunctionDecl *F = Candidate->getUnderlyingDecl()->getAsFunction();
  return !F || llvm::any_of(F->parameters(), [](const ParmVarDecl *Each) {
    QualType T = Each->getType().getNonPackExpansionType();
    return T->isReferenceType() && !T->getPointeeType().isConstQualified() &&
           (T->isLValueReferenceType() ||
            isa<TemplateTypeParmType>(T->getPointeeType())) &&
           !isStdStream(T->getPointeeType());
  });
}

static bool hasMutatingTwin(const CXXMethodDecl *Method) {
  return llvm::any_of(Method->getParent()->lookup(Method->getDeclName()),
                      [](const NamedDecl *Each) {
                        const auto *Other = dyn_cast_or_null<CXXMethodDecl>(
                            Each->getAsFunction());
                        return !Other || !Other->isConst();
                      });
}

static bool mayChooseOtherCallee(const InstantiatedExpr &Call, bool AsObject) {
  const FunctionDecl *Callee = nullptr;
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(Call.Bare))
    Callee = Construct->getConstructor();
  else if (const auto *Plain = dyn_cast<CallExpr>(Call.Bare))
    Callee = Plain->getDirectCallee();
  else
    return false;
  if (!Callee)
    return true;
  // The library's overloads for constants only differ in the type of result.
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Callee); Method && AsObject)
    return hasMutatingTwin(Method) &&
           !(isInSystemHeader(Method) && Call.Full->isPRValue() &&
             Call.Full->getType()->isArithmeticType());
  if (isInSystemHeader(Callee))
    return Callee->getPrimaryTemplate() &&
           takesVariables(Callee->getPrimaryTemplate());
  return llvm::any_of(Callee->getDeclContext()->getRedeclContext()->lookup(
                          Callee->getDeclName()),
                      [&](const NamedDecl *Each) {
                        return !declaresSameEntity(Each, Callee) &&
                               takesVariables(Each);
                      });
}

bool dependsOnConst(const DeclRefExpr *Use, const Function &F) {
  if (!F.context().getLangOpts().CPlusPlus || Use->isNonOdrUse())
    return false;
  const Expr *E = withFields(Use, F);
  if (llvm::all_of(F.instantiationsOf(E), [](const InstantiatedExpr &Each) {
        return Each.Full->isPRValue();
      }))
    return false;
  const Stmt *Above = F.writtenParent(E);
  // `&E` and `auto &other = E` hand the type on.
  if (const auto *Unary = dyn_cast<UnaryOperator>(Above))
    return Unary->getOpcode() == UO_AddrOf;
  if (const auto *Declaration = dyn_cast<DeclStmt>(Above))
    return llvm::any_of(Declaration->decls(), [](const Decl *D) {
      const auto *Var = dyn_cast<VarDecl>(D);
      return Var && Var->getType()->getContainedAutoType();
    });
  const auto *Operator = dyn_cast<CXXOperatorCallExpr>(Above);
  bool AsObject = Operator && bare(Operator->getArg(0)) == E;
  if (memberAccess(Above)) {
    Above = F.writtenParent(cast<Expr>(Above));
    AsObject = true;
  }
  if (!isa<Expr>(Above) || (AsObject && isStdHandle(E->getType())))
    return false;
  return llvm::any_of(F.instantiationsOf(cast<Expr>(Above)),
                      [&](const InstantiatedExpr &Each) {
                        return mayChooseOtherCallee(Each, AsObject);
                      });
}

} // namespace clang::unrecurse
