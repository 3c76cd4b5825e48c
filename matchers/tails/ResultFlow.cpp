#include "matchers/tails/ResultFlow.h"
#include "matchers/function/BodyText.h"
#include "matchers/function/Queries.h"

namespace clang::unrecurse {

bool ResultFlow::leads(const Stmt *S, const Function &F) const {
  auto StandsForCall = [&](const Stmt *Part) {
    const auto *Ref = dyn_cast<DeclRefExpr>(Part);
    const ValueDecl *D = Ref ? Ref->getDecl() : nullptr;
    if (const auto *Binding = dyn_cast_or_null<BindingDecl>(D))
      D = Binding->getDecomposedDecl();
    const auto *Var = dyn_cast_or_null<VarDecl>(D);
    return hasRole(Var, Role::Partial) || hasRole(Var, Role::Postponed);
  };
  return S && (F.containsSite(S) || findNode(S, StandsForCall));
}

const Expr *ResultFlow::resolve(const Expr *E) const {
  const Expr *Value = Postponed.lookup(variableOf(withoutMove(E)));
  return Value ? resolve(Value) : bare(E);
}

SmallVector<Definition, 8> definitionsIn(const Function &F) {
  SmallVector<Definition, 8> All;
  auto Add = [&](const VarDecl *Var, const Stmt *In, const Expr *Value) {
    const Stmt *Whole = isa<FullExpr>(F.parent(In)) ? F.parent(In) : In;
    if (Var && Value && Var->isLocalVarDecl() && Var->hasLocalStorage() &&
        !Var->isImplicit())
      All.push_back({Var, In, Value, returnedBy(Whole, F) != nullptr});
  };
  walk(F.body(), [&](const Stmt *S) {
    if (const auto *Declaration = dyn_cast<DeclStmt>(S)) {
      for (const Decl *D : Declaration->decls())
        if (const auto *Var = dyn_cast<VarDecl>(D))
          Add(Var, S, Var->getInit());
    } else if (const auto *Update = dyn_cast<CompoundAssignOperator>(S)) {
      Add(variableOf(Update->getLHS()), S, Update);
    } else if (auto [To, From] = assignmentSides(S);
               To && S == bare(cast<Expr>(S))) {
      Add(variableOf(To), S, From);
    }
    return !isa<LambdaExpr>(S);
  });
  return All;
}

bool isNamedElsewhere(const VarDecl *Var, const Function &F) {
  BodyText Text(F);
  return llvm::any_of(Text.unseenIn({0, ~0U}),
                      [&](const auto &Each) { return Each.Decl == Var; }) ||
         llvm::any_of(F.variants().Unseen, [&](const UnseenCode &Each) {
           return Each.Names.contains(nameOf(Var));
         });
}

} // namespace clang::unrecurse
