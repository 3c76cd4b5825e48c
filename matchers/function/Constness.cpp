// Decides whether a use of a constant would change meaning if the constant lost
// its `const`, as it must once a rewrite assigns to it.
#include "matchers/ast/Types.h"
#include "matchers/function/Queries.h"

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

/// Whether \p Candidate may bind a non-const reference to an argument.
static bool takesMutableReference(const NamedDecl *Candidate) {
  const FunctionDecl *F = Candidate->getUnderlyingDecl()->getAsFunction();
  return !F || llvm::any_of(F->parameters(), [](const ParmVarDecl *Each) {
    QualType T = Each->getType().getNonPackExpansionType();
    return T->isReferenceType() && !T->getPointeeType().isConstQualified() &&
           (T->isLValueReferenceType() ||
            isa<TemplateTypeParmType>(T->getPointeeType())) &&
           !isStdStream(T->getPointeeType());
  });
}

static bool mayBeNonConstMethod(const NamedDecl *Candidate) {
  const auto *Method =
      dyn_cast_or_null<CXXMethodDecl>(Candidate->getAsFunction());
  return !Method || !Method->isConst();
}

static bool mayChooseOtherCallee(const InstantiatedExpr &Call, bool AsObject) {
  const FunctionDecl *Callee = calleeOf(Call.Bare);
  if (!Callee)
    return isa<CallExpr>(Call.Bare);
  DeclContext::lookup_result Overloads =
      Callee->getDeclContext()->getRedeclContext()->lookup(
          Callee->getDeclName());
  // The library's const overloads differ only in the type of their result.
  if (AsObject && isa<CXXMethodDecl>(Callee))
    return llvm::any_of(Overloads, mayBeNonConstMethod) &&
           !(isInSystemHeader(Callee) && Call.Full->isPRValue() &&
             Call.Full->getType()->isArithmeticType());
  if (isInSystemHeader(Callee))
    return Callee->getPrimaryTemplate() &&
           takesMutableReference(Callee->getPrimaryTemplate());
  return llvm::any_of(Overloads, [&](const NamedDecl *Each) {
    return !declaresSameEntity(Each, Callee) && takesMutableReference(Each);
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
  // `&E` and `auto &other = E` propagate the const to another type.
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
