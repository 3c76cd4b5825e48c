// Decides what becomes of the variables that hold the results of a builder.
#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/tails/NodeConstruction.h"
#include "matchers/tails/ResultFlow.h"

namespace clang::unrecurse {

using Role = ResultFlow::Role;

bool hasResultType(const VarDecl *Var, const Function &F) {
  return llvm::all_of(F.instantiationsOf(Var), [](const auto &Each) {
    return isSameUnqualified(Each.first->getType(),
                             Each.second->getReturnType());
  });
}

static bool isDereferenced(const VarDecl *Var, const Function &F) {
  return !matchAll(F.body(), arrowMember(variable(Var)), F.context()).empty();
}

static bool isReturned(const VarDecl *Var, const Function &F) {
  return findNode(F.body(), [&](const Stmt *S) {
    const Expr *Result = returnedBy(S, F);
    return Result && variableOf(withoutMove(Result)) == Var;
  });
}

static bool isAliveAtCall(const VarDecl *Var, const Function &F) {
  return llvm::any_of(F.sites(), [&](const CallSite &Site) {
    return llvm::is_contained(localsAround(F, Site.Call), Var);
  });
}

static std::optional<Role> roleOf(const VarDecl *Var,
                                  ArrayRef<const Expr *> Values,
                                  const ResultFlow &Found, const Function &F) {
  bool Leads = llvm::any_of(Values, [&](auto *E) { return Found.leads(E, F); });
  if (Leads && Values.size() == 1 && !isDereferenced(Var, F))
    return Role::Postponed;
  auto IsNull = [&](const Expr *E) { return isNullValue(E, F.context()); };
  if (Found.Holes.size() == 2 || !isReturned(Var, F) ||
      llvm::all_of(Values, IsNull) || (!Leads && !isAliveAtCall(Var, F)))
    return std::nullopt;
  return linkTypeOf(F.instances()[0])->isPointerType() ? Role::Mirrored
                                                       : Role::Aliased;
}

/// Whether nothing but `=` can store a node in the owner \p Var.
static bool isOnlyAssigned(const VarDecl *Var, const Function &F) {
  auto MayFill = [&](const Expr *Use) {
    const Stmt *User = F.writtenParent(Use);
    if (std::optional<MemberAccess> Member = memberAccess(User))
      return !Member->Arrow &&
             llvm::is_contained({"reset", "swap"}, Member->Name.getAsString());
    const auto *Call = dyn_cast<CallExpr>(User);
    const auto *Cast = dyn_cast<ImplicitCastExpr>(F.parent(Use));
    return Call && !isa<CXXOperatorCallExpr>(Call) &&
           stdCallee(Call) != "move" &&
           !(Cast && Cast->getType().isConstQualified());
  };
  return !findNode(F.body(), [&](const Stmt *S) {
    return isa<DeclRefExpr>(S) && variableOf(cast<Expr>(S)) == Var &&
           MayFill(cast<Expr>(S));
  });
}

static bool canTake(const VarDecl *Var, Role Is, const Function &F) {
  QualType T = Var->getType();
  if (Var->hasAttrs() || T.isVolatileQualified() || isNamedElsewhere(Var, F))
    return false;
  if (Is == Role::Postponed)
    return hasResultType(Var, F) && F.variants().Optional.empty();
  if (F.usesOf(Var).Escapes)
    return false;
  if (Is == Role::Aliased)
    return hasResultType(Var, F) && !T.isConstQualified() &&
           isOnlyAssigned(Var, F);
  return F.holdsFor(Var, [](QualType Each) { return Each->isPointerType(); }) &&
         !findNode(F.body(), [&](const Stmt *S) {
           return reassigns(S, Var) && !assignmentSides(S).first;
         });
}

bool assignRoles(ResultFlow &Found, const Function &F) {
  llvm::MapVector<const VarDecl *, SmallVector<const Expr *, 2>> Values;
  for (const Definition &Each : definitionsIn(F))
    if (!Each.IsReturned)
      Values[Each.Var].push_back(Each.Value);
  for (auto &[Var, Given] : Values) {
    std::optional<Role> Is = roleOf(Var, Given, Found, F);
    if (!Is)
      continue;
    if (!canTake(Var, *Is, F))
      return false;
    Found.Roles[Var] = *Is;
    if (Is == Role::Postponed)
      Found.Postponed[Var] = Given[0];
  }
  return true;
}

} // namespace clang::unrecurse
