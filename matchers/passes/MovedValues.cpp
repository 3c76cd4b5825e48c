// An owner, a string or a vector needs no frame that stays in place. If nothing
// can observe its destruction, it is moved into its frame and back, like a
// plain value, and is destroyed whenever its variable is next assigned.
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/ValueCategories.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

using Origin = Variable::Origin;
using StorageKind = Variable::StorageKind;

/// Lowering has made a `return` of each assignment to such a named result.
static bool isAlwaysEmpty(const Variable &V, const Plan &P) {
  return V.Decl && isEmptyUntilReturn(V.Decl, P.F) &&
         llvm::all_of(definitionsIn(P.F), [&](const Definition &Each) {
           return Each.Var != V.Decl || isa<DeclStmt>(Each.In) ||
                  Each.IsReturned;
         });
}

static bool canMove(const Variable &V, const Plan &P) {
  const Function &F = P.F;
  auto IsMovable = [&](QualType T) {
    T.removeLocalConst();
    return canMoveFreely(T, F);
  };
  if (V.Pinned || V.Binds || V.HidesReference || isHeldAsGiven(V) ||
      V.From >= Origin::Range || isa_and_nonnull<DecompositionDecl>(V.Decl))
    return false;
  if (V.From == Origin::Result)
    return P.MovesResult;
  if (V.Decl)
    return isAlwaysEmpty(V, P) ||
           (F.holdsFor(V.Decl, IsMovable) && !hidesConst(V.Decl, F));
  return V.Type.isNull() ? F.holdsFor(V.Source, IsMovable) : IsMovable(V.Type);
}

static void makeMovable(Variable &V, const Plan &P) {
  const Function &F = P.F;
  V.Storage = StorageKind::Value;
  V.Moves = true;
  V.NeedsDestructor = false;
  V.Expiring = !V.Decl;
  if (!V.Type.isNull())
    V.Type = V.Type.getUnqualifiedType();
  V.IsLent =
      V.Decl && !isAlwaysEmpty(V, P) &&
      (F.usesOf(V.Decl).LendsContent ||
       !F.holdsFor(V.Decl, [&](QualType T) { return canDestroyEarly(T, F); }));
}

/// Keeps of the objects that exist at \p Call those that the callee may need.
static void findHeld(Op &Call, const Plan &P) {
  for (const Variable &V : P.Vars)
    if (V.From == Origin::Parameter && V.Moves)
      Call.Held.insert(&V);
  Call.Held.remove_if([&](const Variable *V) {
    return V->Moves && (!V->Decl || isAlwaysEmpty(*V, P) ||
                        canDestroyBefore(*Call.Site, V->Decl, P.F));
  });
}

void moveValuesIntoFrames(Plan &P, Verdict &) {
  const Function &F = P.F;
  P.MovesResult = !F.isConstexpr() && F.holdsForResult([&](QualType T) {
    return canMoveFreely(T, F);
  });
  for (Variable &V : P.Vars) {
    bool IsAssignedObject = V.From == Origin::Parameter && !V.BlockLocal &&
                            V.Storage == StorageKind::Value &&
                            !V.Decl->getType()->isReferenceType() &&
                            !F.isPlain(V.Decl);
    if (!IsAssignedObject && (V.BlockLocal || V.Storage != StorageKind::Slot))
      continue;
    if (!F.isConstexpr() && canMove(V, P))
      makeMovable(V, P);
    else
      V.Pinned |= IsAssignedObject;
  }
  forEachBlock(P, [&](Block &Ops) {
    Ops.remove_if([](const Op &Each) {
      return Each.Is == Op::Kind::Destroy && Each.Target->Moves;
    });
    if (!Ops.empty() && Ops.back().Is == Op::Kind::Call)
      findHeld(Ops.back(), P);
  });
}

} // namespace clang::unrecurse
