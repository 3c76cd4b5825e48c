#include "matchers/lowering/Planning.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/legality/Checks.h"
#include "matchers/lowering/EarlyNullTests.h"
#include "matchers/lowering/Liveness.h"
#include "matchers/lowering/Lowering.h"
#include "matchers/lowering/Simplify.h"
#include "matchers/lowering/StorageKinds.h"

namespace clang::unrecurse {

/// A plain loop leaves a return as it is, and a driver only wraps its value.
static InactiveReturns inactiveReturnsOf(const Plan &P) {
  const Function &F = P.F;
  if (P.RunBy == Runner::Own)
    return P.Tails.Work.empty() && P.Tails.Calls.size() == F.sites().size()
               ? InactiveReturns::Kept
               : InactiveReturns::Refused;
  if (F.holdsForResult([](QualType T) { return T->isVoidType(); }))
    return InactiveReturns::Kept;
  return F.context().getLangOpts().CPlusPlus &&
                 F.holdsForResult([](QualType T) { return T->isScalarType(); })
             ? InactiveReturns::Wrapped
             : InactiveReturns::Refused;
}

/// Has the compiler deduce a type that is not written and may be another one in
/// another configuration.
static void forgetVaryingTypes(Plan &P, Verdict &Outcome) {
  Configurations &Configs = P.F.unit().Configs;
  for (Variable &V : P.Vars) {
    bool IsWritten =
        V.Decl && (V.BlockLocal || !V.Decl->getType()->getContainedAutoType());
    if (IsWritten || !V.Source || V.Type.isNull() ||
        !(V.Type->isArithmeticType() || V.Decl) ||
        V.From == Variable::Origin::Result ||
        Configs.variationOf(V.Type) != Configurations::Variation::None ||
        !mayHaveOtherTypeElsewhere(V.Source, Configs))
      continue;
    if (P.F.context().getLangOpts().CPlusPlus)
      V.Type = QualType();
    else
      Outcome.refuse(
          V.Source->getExprLoc(),
          "this value may have another type in another configuration",
          "store it in a variable first");
  }
}

/// Whether \p Var is an array whose initializer gives it its length, and may
/// give it another one elsewhere.
static bool hasVaryingLength(const VarDecl *Var, const Plan &P) {
  const TypeSourceInfo *Written = Var->getTypeSourceInfo();
  if (!Written || !Written->getType()->isIncompleteArrayType() ||
      isa<ParmVarDecl>(Var) || !Var->hasInit())
    return false;
  Span Whole = P.Text.extentOf(Var->getInit()->getSourceRange());
  const auto *List = dyn_cast<InitListExpr>(bare(Var->getInit()));
  return llvm::any_of(P.F.variants().Optional, [&](Span Each) {
    // A macro that is a number, or a part of one, is one element everywhere.
    auto IsWithin = [&](const Expr *Element) {
      return P.Text.extentOf(Element->getSourceRange()).contains(Each) &&
             !Element->getType()->isArrayType();
    };
    return Whole.contains(Each.Begin) &&
           (!List || llvm::count_if(List->inits(), IsWithin) != 1);
  });
}

/// Refuses a variable that cannot be declared away from its place.
static void checkMovedVariables(const Plan &P, Verdict &Outcome) {
  for (const Variable &V : P.Vars) {
    if (V.BlockLocal || !V.Decl)
      continue;
    if (P.F.unit().Configs.mayBeReference(V.Decl->getType()))
      Outcome.refuse(V.Decl->getLocation(),
                     "this variable is a reference in only some configurations",
                     "write its type out");
    if (hasVaryingLength(V.Decl, P))
      Outcome.refuse(V.Decl->getLocation(),
                     "the configuration decides the length of this array",
                     "write its bound out");
    if (mustStayConstant(V.Decl, P.F))
      Outcome.refuse(V.Decl->getLocation(),
                     "a constant shares its declaration with a variable that "
                     "moves into a frame",
                     "declare it on its own");
    if (V.Type.isNull() &&
        P.F.instantiationsOf(V.Decl).size() < P.F.instances().size())
      Outcome.refuse(V.Decl->getLocation(),
                     "the type of this value would be deduced outside its "
                     "'if constexpr'",
                     "move that branch into a function of its own");
  }
}

static void build(Plan &P, const ParameterPlan &Passes,
                  const Effects &CalleeEffects, Verdict &Outcome) {
  checkInactiveCode(P.F, P.Text, inactiveReturnsOf(P), Outcome);
  PlanBuilder B(P, Outcome);
  P.RunBy == Runner::Own ? addOwnParameters(B, Passes) : addSharedParameters(B);
  Lowering(B, CalleeEffects).lowerBody();
  if (Outcome.refused())
    return;
  simplify(P);
  // The default is the shortest text; the header is the choice for speed.
  if (P.RunBy == Runner::Own && P.F.unit().HasSupportHeader)
    addEarlyNullTests(P);
  planStorage(P, Outcome);
  checkMovedVariables(P, Outcome);
  forgetVaryingTypes(P, Outcome);
}

/// Whether the next call's parameters can take the place of this one's.
static bool canOverwrite(const Function &F, const ParameterPlan &Passes) {
  return llvm::all_of(F.decl()->parameters(), [&](const ParmVarDecl *Each) {
    return Each->getType()->isReferenceType() ||
           Passes.Parameters[Each->getFunctionScopeIndex()] !=
               Passing::Indirect;
  });
}

static bool canDropFrame(const Function &F, const CallSite &Site) {
  for (unsigned I = 0; I < Site.Arguments.size(); ++I)
    if (staysWithCaller(*Site.Callee, I))
      return false;
  // The arguments are evaluated first, but temporaries and locals end later.
  return llvm::all_of(localsAround(F, Site.Call),
                      [&](const VarDecl *Local) {
                        return F.holdsFor(Local, [&](QualType T) {
                          return T->isReferenceType() || F.isPlain(T);
                        });
                      }) &&
         llvm::none_of(F.decl()->parameters(), [&](const ParmVarDecl *Each) {
           return !Each->getType()->isReferenceType() &&
                  !staysWithCaller(F, Each->getFunctionScopeIndex()) &&
                  F.usesOf(Each).Escapes;
         });
}

bool wouldBeLoop(const Recursion &Cycle) {
  const Function &F = Cycle.functions().front();
  return canOverwrite(F, planParameters(F, true)) &&
         findLoop(F, F.effectsOfCalling(),
                  [](const CallSite &) { return true; });
}

static std::unique_ptr<Plan> planWithoutFrames(const Recursion &Cycle,
                                               const ParameterPlan &Passes,
                                               Verdict &Outcome) {
  const Function &F = Cycle.functions().front();
  std::optional<TailCallInfo> Tails =
      findLoop(F, Cycle.effects(), [](const CallSite &) { return true; });
  if (!Tails)
    return nullptr;
  auto P = std::make_unique<Plan>(F, Runner::Own);
  P->Tails = std::move(*Tails);
  build(*P, Passes, Cycle.effects(), Outcome);
  return P;
}

std::unique_ptr<Plan> planLoop(const Recursion &Cycle, Verdict &Outcome) {
  const Function &F = Cycle.functions().front();
  ParameterPlan Passes = planParameters(F, true);
  return canOverwrite(F, Passes) ? planWithoutFrames(Cycle, Passes, Outcome)
                                 : nullptr;
}

static bool isPlainOrReference(const VarDecl *Var, const Function &F) {
  return F.holdsFor(Var, [&](QualType T) {
    return T->isReferenceType() || F.isPlain(T);
  }) && !extendsTemporary(F, Var);
}

/// Compilers guarantee a tail call only where nothing is left to destroy.
static bool leavesNothingToDestroy(const Function &F) {
  auto IsHarmless = [&](const VarDecl *Var) {
    return isPlainOrReference(Var, F);
  };
  return llvm::all_of(F.decl()->parameters(), IsHarmless) &&
         llvm::all_of(F.sites(), [&](const CallSite &Site) {
           return llvm::all_of(localsAround(F, Site.Call), IsHarmless) &&
                  llvm::none_of(
                      F.instantiationsOf(Site.Call),
                      [](const InstantiatedExpr &Each) {
                        return llvm::any_of(
                            Each.Bare->children(), [](const Stmt *Operand) {
                              return findNode(
                                  Operand, llvm::IsaPred<CXXBindTemporaryExpr>);
                            });
                      });
         });
}

std::unique_ptr<Plan> planTailRecursion(const Recursion &Cycle,
                                        Verdict &Outcome) {
  const Function &F = Cycle.functions().front();
  if (!canOverwrite(F, planParameters(F, false)) || !leavesNothingToDestroy(F))
    return nullptr;
  // Every call has parameters of its own, as before.
  ParameterPlan Passes;
  Passes.Parameters.assign(F.decl()->getNumParams(), Passing::Unchanged);
  return planWithoutFrames(Cycle, Passes, Outcome);
}

std::unique_ptr<Plan> planMutualTails(const Function &F, const Recursion &Cycle,
                                      Verdict &Outcome) {
  auto P = std::make_unique<Plan>(F, Runner::Own);
  P->Tails = findTailCalls(F, [](const CallSite &) { return true; });
  if (P->Tails.Calls.size() != F.sites().size())
    return nullptr;
  ParameterPlan Passes;
  for (const ParmVarDecl *Each : F.decl()->parameters())
    Passes.Parameters.push_back(Each->getType()->isReferenceType()
                                    ? Passing::Unchanged
                                    : Passing::Assigned);
  build(*P, Passes, Cycle.effects(), Outcome);
  return P;
}

std::unique_ptr<Plan> planFrames(const Function &F, const Recursion &Cycle,
                                 Runner RunBy, bool Forced, Verdict &Outcome) {
  auto P = std::make_unique<Plan>(F, RunBy);
  ParameterPlan Passes;
  if (RunBy == Runner::Own)
    Passes = planParameters(F, false);
  P->Tails = findTailCalls(F, [&](const CallSite &Site) {
    return RunBy == Runner::Own ? canOverwrite(F, Passes)
                                : canDropFrame(F, Site);
  });
  // Under a depth limit, the number of frames must be the depth.
  if (F.unit().LimitsDepth || (Forced && RunBy == Runner::Own &&
                               P->Tails.Calls.size() == F.sites().size()))
    P->Tails = TailCallInfo();
  build(*P, Passes, Cycle.effects(), Outcome);
  return P;
}

} // namespace clang::unrecurse
