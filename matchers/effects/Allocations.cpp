#include "matchers/effects/Allocations.h"
#include "matchers/ast/Types.h"
#include "matchers/effects/Library.h"
#include "llvm/ADT/SetVector.h"

namespace clang::unrecurse {

bool isFactory(const Expr *E) {
  StringRef Name = stdCallee(E);
  return Name == "make_unique" || Name == "make_shared";
}

const Expr *resultOfHelper(const Expr *E) {
  const FunctionDecl *Helper = calleeOf(dyn_cast<CallExpr>(bare(E)));
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Helper);
  if (!Helper || !Helper->hasBody(Helper) || isInSystemHeader(Helper) ||
      Helper->isWeak() || (Method && Method->isVirtual()) ||
      linkedType(Helper->getReturnType()).isNull())
    return nullptr;
  SmallVector<const Expr *, 2> Results;
  forEachNode(Helper->getBody(), [&](const Stmt *S) {
    const auto *Return = dyn_cast<ReturnStmt>(S);
    if (Return &&
        (!Return->getRetValue() ||
         !isNullValue(Return->getRetValue(), Helper->getASTContext())))
      Results.push_back(Return->getRetValue());
  });
  return Results.size() == 1 ? Results[0] : nullptr;
}

bool isAllocation(const Expr *E) {
  E = bare(bare(E)->IgnoreParenCasts());
  if (const auto *New = dyn_cast<CXXNewExpr>(E))
    return !New->getOperatorNew() ||
           !New->getOperatorNew()->isReservedGlobalPlacementOperator();
  if (const auto *Invocation = dyn_cast<CallExpr>(E))
    return isFactory(E) || isCAllocator(Invocation->getDirectCallee());
  SmallVector<const Expr *, 4> Arguments = writtenArguments(E);
  return !ownedType(E->getType()).isNull() && Arguments.size() == 1 &&
         isAllocation(Arguments[0]);
}

const Expr *initializerBehind(const Expr *Factory) {
  if (!isFactory(Factory) || Factory->isTypeDependent())
    return nullptr;
  QualType Made = ownedType(Factory->getType());
  llvm::SmallSetVector<const FunctionDecl *, 16> Reached;
  Reached.insert(cast<CallExpr>(Factory)->getDirectCallee());
  const Expr *Found = nullptr;
  auto Search = [&](const Stmt *S) {
    if (const auto *New = dyn_cast<CXXNewExpr>(S);
        New && isSameUnqualified(New->getAllocatedType(), Made))
      Found = New->getInitializer();
    const FunctionDecl *Callee = calleeOf(S);
    if (Callee && isInSystemHeader(Callee))
      Reached.insert(Callee);
    return !Found;
  };
  for (size_t I = 0; I < Reached.size() && !Found; ++I) {
    const FunctionDecl *F = Reached[I]->getDefinition();
    if (const auto *Constructor = dyn_cast_or_null<CXXConstructorDecl>(F))
      for (const CXXCtorInitializer *Initializer : Constructor->inits())
        walk(Initializer->getInit(), Search);
    walk(F ? F->getBody() : nullptr, Search);
  }
  return Found;
}

bool usesClassAllocator(const Expr *Factory) {
  const CXXRecordDecl *Class = classDefinition(ownedType(Factory->getType()));
  if (!Class || stdCallee(Factory) != "make_unique")
    return false;
  DeclarationName New =
      Class->getASTContext().DeclarationNames.getCXXOperatorName(OO_New);
  auto Lacks = [&](const CXXRecordDecl *Each) {
    return Each->lookup(New).empty();
  };
  return !Lacks(Class) || !Class->forallBases(Lacks);
}

bool readsThroughPointer(const CXXConstructExpr *Construct) {
  return isStdValue(Construct->getType()) &&
         llvm::any_of(Construct->arguments(), [](const Expr *Each) {
           return Each->IgnoreImpCasts()->getType()->isPointerType();
         });
}

bool convertsWithEffects(const Expr *Argument) {
  return findNode(Argument, [](const Stmt *S) {
    const auto *Construct = dyn_cast<CXXConstructExpr>(S);
    if (!Construct)
      return isa<CXXMemberCallExpr>(S);
    return !Construct->getConstructor()->isMoveConstructor() &&
           (!libraryEffects(Construct, describeInvocation(Construct)) ||
            readsThroughPointer(Construct));
  });
}

const Expr *allocationOf(const VarDecl *Var, const FunctionDecl *In,
                         llvm::function_ref<bool(const Expr *)> Allocates) {
  if (!Var || !Var->hasLocalStorage() || isa<ParmVarDecl>(Var) ||
      Var->getType()->isReferenceType())
    return nullptr;
  const Expr *Only = Var->getInit();
  if (Only && !Allocates(Only) && !isNullValue(Only, Var->getASTContext()))
    return nullptr;
  if (Only && !Allocates(Only))
    Only = nullptr;
  bool Changes = findNode(In->getBody(), [&](const Stmt *S) {
    if (!reassigns(S, Var))
      return false;
    const Expr *From = assignmentSides(S).second;
    return !From || !Allocates(From) || (std::exchange(Only, From) != nullptr);
  });
  return Changes ? nullptr : Only;
}

} // namespace clang::unrecurse
