// Answers questions about a node by looking at its ancestors in the function.
#include "matchers/function/Queries.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse {

SmallVector<const VarDecl *, 8> localsAround(const Function &F,
                                             const Stmt *At) {
  SmallVector<const VarDecl *, 8> Locals;
  for (const Stmt *Inner = At, *Outer; (Outer = F.parent(Inner));
       Inner = Outer) {
    size_t First = Locals.size();
    for (const Stmt *Before : Outer->children()) {
      if (Before == Inner)
        break;
      if (Before && isa<DeclStmt>(unlabelled(Before)))
        for (const Decl *D : cast<DeclStmt>(unlabelled(Before))->decls())
          if (const auto *Var = dyn_cast<VarDecl>(D);
              Var && Var->hasLocalStorage())
            Locals.push_back(Var);
    }
    std::reverse(Locals.begin() + First, Locals.end());
  }
  return Locals;
}

bool isStatement(const Expr *E, const Function &F) {
  const Stmt *Above = F.parent(E);
  if (const auto *If = dyn_cast<IfStmt>(Above))
    return E == If->getThen() || E == If->getElse();
  if (const auto *Case = dyn_cast<SwitchCase>(Above))
    return E == Case->getSubStmt();
  return isa<CompoundStmt, LabelStmt>(Above) || loopBody(Above) == E;
}

bool isDiscarded(const Expr *E, const Function &F) {
  const Stmt *Above = F.parent(E);
  if (const auto *Comma = dyn_cast_or_null<BinaryOperator>(Above))
    return Comma->isCommaOp() &&
           (Comma->getLHS() == E || isDiscarded(Comma, F));
  if (isa_and_nonnull<ParenExpr, FullExpr, CXXBindTemporaryExpr>(Above))
    return isDiscarded(cast<Expr>(Above), F);
  if (const auto *For = dyn_cast_or_null<ForStmt>(Above))
    return E != For->getCond();
  return Above && isStatement(E, F);
}

bool isInsideTry(const Function &F, const Stmt *At) {
  while (At && !isa<CXXTryStmt>(At))
    At = F.parent(At);
  return At;
}

bool hidesNameIn(const DeclStmt *Declaration, const Expr *Call) {
  llvm::StringSet<> Names;
  forEachNode(Call, [&](const Stmt *S) {
    if (std::optional<MemberAccess> Access = memberAccess(S);
        Access && !Access->Base)
      Names.insert(Access->Name.getAsString());
    else if (const auto *Ref = dyn_cast<DeclRefExpr>(S))
      Names.insert(nameOf(Ref->getDecl()));
    else if (const auto *Lookup = dyn_cast<UnresolvedLookupExpr>(S))
      Names.insert(Lookup->getName().getAsString());
  });
  auto Hides = [&](const NamedDecl *D) { return Names.contains(nameOf(D)); };
  return llvm::any_of(Declaration->decls(), [&](const Decl *D) {
    if (const auto *Parts = dyn_cast<DecompositionDecl>(D))
      return llvm::any_of(Parts->bindings(), Hides);
    return !isa<VarDecl>(D) || Hides(cast<VarDecl>(D));
  });
}

bool isInsideLoop(const Function &F, const Stmt *At) {
  while (At && !isLoop(At))
    At = F.parent(At);
  return At;
}

bool branches(const Function &F) {
  return F.sites().size() > 1 || isInsideLoop(F, F.sites()[0].Call);
}

} // namespace clang::unrecurse
