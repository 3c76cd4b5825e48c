// Decides which calls need no frame, lowers the function to a plan, and runs
// the passes over it.
#include "matchers/passes/Planning.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/legality/Checks.h"
#include "matchers/lowering/Lowering.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

/// What happens to a `return` in inactive code. A plain loop can keep it, and a
/// driver only needs its value wrapped.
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

namespace {
struct Pass {
  StringRef Name;
  void (*Run)(Plan &P, Verdict &Outcome);
  PlanStage Reaches;
  /// It is only for a plan that Simplifies.
  bool IsOptional = false;
};
} // namespace

static constexpr Pass Pipeline[] = {
    {"move-values", moveValuesIntoFrames, PlanStage::Lowered, true},
    {"merge-steps", mergeSteps, PlanStage::Merged},
    {"early-exits", addEarlyExits, PlanStage::Merged, true},
    {"hoist-continuations", hoistContinuations, PlanStage::Merged, true},
    {"share-resume-points", shareResumePoints, PlanStage::Merged, true},
    {"restructure", restructure, PlanStage::Merged},
    {"base-cases", testBaseCasesEarly, PlanStage::Merged, true},
    {"liveness", computeLiveness, PlanStage::Merged},
    {"share-results", shareResults, PlanStage::Merged},
    {"assign-storage", assignStorage, PlanStage::StorageAssigned},
    {"check-placement", checkPlacement, PlanStage::StorageAssigned},
    {"forget-varying-types", forgetVaryingTypes, PlanStage::StorageAssigned},
    {"structure-loops", structureLoops, PlanStage::StorageAssigned},
    {"scope-variables", scopeVariables, PlanStage::StorageAssigned}};

/// Verifies \p P in test builds, and dumps it if asked and if it has changed.
static void afterPass(const Plan &P, StringRef Name, PlanStage Stage) {
  Unit &TheUnit = P.F.unit();
  auto Title = [&] {
    return "plan of '" + displayName(P.F.decl(), TheUnit.Code) + "' after " +
           Name.str();
  };
  if (UNRECURSE_VERIFY_PLANS)
    if (std::string Broken = verifyPlan(P, Stage); !Broken.empty())
      llvm::report_fatal_error(Twine("invalid ") + Title() + ": " + Broken);
  if (!TheUnit.DumpsPlans)
    return;
  std::string &Dump = TheUnit.PlanDumps[P.F.decl()];
  if (Name == "lower")
    Dump.clear();
  if (std::string Text = ":\n" + printPlan(P) + "\n"; !Dump.ends_with(Text))
    Dump += Title() + Text;
}

/// A refusal stops the pipeline, and leaves \p P unfinished.
static void build(Plan &P, const ParameterPlan &Params,
                  const Effects &CalleeEffects, Verdict &Outcome) {
  checkInactiveCode(P.F, P.Text, inactiveReturnsOf(P), Outcome);
  PlanBuilder B(P, Outcome);
  P.RunBy == Runner::Own ? addOwnParameters(B, Params) : addSharedParameters(B);
  if (P.Flow)
    addFlowParameters(B);
  Lowering(B, CalleeEffects).lowerBody();
  checkJumpsInOperands(P, inactiveReturnsOf(P) == InactiveReturns::Kept,
                       Outcome);
  if (Outcome.refused())
    return;
  afterPass(P, "lower", PlanStage::Lowered);
  for (const Pass &Each : Pipeline) {
    if (Each.IsOptional && !P.Simplifies)
      continue;
    Each.Run(P, Outcome);
    if (Outcome.refused())
      return;
    afterPass(P, Each.Name, Each.Reaches);
  }
}

static bool anyCall(const CallSite &) { return true; }

/// Whether a tail call may overwrite the parameters of its caller.
static bool canOverwrite(const Function &F, const ParameterPlan &Params) {
  return llvm::all_of(F.decl()->parameters(), [&](const ParmVarDecl *Each) {
    return Each->getType()->isReferenceType() ||
           Params.Parameters[Each->getFunctionScopeIndex()] !=
               Passing::Indirect;
  });
}

static bool isPlainOrReference(const VarDecl *Var, const Function &F) {
  return F.holdsFor(
      Var, [&](QualType T) { return T->isReferenceType() || F.isPlain(T); });
}

/// Dropping the frame destroys locals and parameters before the callee runs.
static bool canDropFrame(const Function &F, const CallSite &Site) {
  for (unsigned I = 0; I < Site.Arguments.size(); ++I)
    if (staysWithCaller(*Site.Callee, I))
      return false;
  for (const VarDecl *Local : localsAround(F, Site.Call))
    if (!isPlainOrReference(Local, F))
      return false;
  return llvm::none_of(F.decl()->parameters(), [&](const ParmVarDecl *Each) {
    return !Each->getType()->isReferenceType() &&
           !staysWithCaller(F, Each->getFunctionScopeIndex()) &&
           F.usesOf(Each).Escapes;
  });
}

bool wouldBeLoop(const Recursion &Cycle) {
  const Function &F = Cycle.functions().front();
  return canOverwrite(F, planParameters(F, true)) &&
         findLoop(F, F.effectsOfCalling(), anyCall);
}

static std::unique_ptr<Plan> planWithoutFrames(const Recursion &Cycle,
                                               const ParameterPlan &Params,
                                               Verdict &Outcome) {
  const Function &F = Cycle.functions().front();
  std::optional<TailCallInfo> Tails = findLoop(F, Cycle.effects(), anyCall);
  if (!Tails)
    return nullptr;
  auto P = std::make_unique<Plan>(F, Runner::Own);
  P->Tails = std::move(*Tails);
  build(*P, Params, Cycle.effects(), Outcome);
  return P;
}

std::unique_ptr<Plan> planLoop(const Recursion &Cycle, Verdict &Outcome) {
  const Function &F = Cycle.functions().front();
  ParameterPlan Params = planParameters(F, true);
  return canOverwrite(F, Params) ? planWithoutFrames(Cycle, Params, Outcome)
                                 : nullptr;
}

/// Compilers guarantee a tail call only where nothing is left to destroy.
static bool leavesNothingToDestroy(const Function &F) {
  auto IsTrivial = [&](const VarDecl *Var) {
    return isPlainOrReference(Var, F) && !extendsTemporary(F, Var);
  };
  for (const CallSite &Site : F.sites()) {
    if (!llvm::all_of(localsAround(F, Site.Call), IsTrivial))
      return false;
    for (const InstantiatedExpr &Each : F.instantiationsOf(Site.Call))
      for (const Stmt *Operand : Each.Bare->children())
        if (findNode(Operand, llvm::IsaPred<CXXBindTemporaryExpr>))
          return false;
  }
  return llvm::all_of(F.decl()->parameters(), IsTrivial);
}

std::unique_ptr<Plan> planTailRecursion(const Recursion &Cycle,
                                        Verdict &Outcome) {
  const Function &F = Cycle.functions().front();
  if (!canOverwrite(F, planParameters(F, false)) || !leavesNothingToDestroy(F))
    return nullptr;
  // The calls remain calls, so no parameter is assigned to.
  ParameterPlan Params;
  Params.Parameters.assign(F.decl()->getNumParams(), Passing::Unchanged);
  return planWithoutFrames(Cycle, Params, Outcome);
}

std::unique_ptr<Plan> planMutualTails(const Function &F, const Recursion &Cycle,
                                      Verdict &Outcome) {
  auto P = std::make_unique<Plan>(F, Runner::Own);
  P->Tails = findTailCalls(F, anyCall);
  if (P->Tails.Calls.size() != F.sites().size())
    return nullptr;
  ParameterPlan Params;
  for (const ParmVarDecl *Each : F.decl()->parameters())
    Params.Parameters.push_back(Each->getType()->isReferenceType()
                                    ? Passing::Unchanged
                                    : Passing::Assigned);
  build(*P, Params, Cycle.effects(), Outcome);
  return P;
}

static std::unique_ptr<Plan> buildSimplified(const Recursion &Cycle,
                                             std::optional<ResultFlow> Flow,
                                             Verdict &Outcome) {
  const Function &F = Cycle.functions().front();
  auto P = std::make_unique<Plan>(F, Runner::Own);
  P->Simplifies = true;
  if (Flow)
    P->Tails = Flow->Terms;
  P->Flow = std::move(Flow);
  build(*P, planParameters(F, true), Cycle.effects(), Outcome);
  return P;
}

/// Returns null unless all variables can be copied or moved into frames.
static std::unique_ptr<Plan> planWithFlow(const Recursion &Cycle,
                                          std::optional<ResultFlow> Flow) {
  Verdict Outcome;
  std::unique_ptr<Plan> P = buildSimplified(Cycle, std::move(Flow), Outcome);
  if (Outcome.refused() || P->hasPinnedValues() ||
      (P->resumePoints().empty() && P->Loops.empty()))
    return nullptr;
  // With no result to return, compilers would warn that the total is unused.
  bool Returns = llvm::any_of(P->Steps, [](const Step &Each) {
    return hasOp(Each.Ops, Op::Kind::Return);
  });
  return Returns || !P->Flow ? std::move(P) : nullptr;
}

/// What keeps the statements of \p F from being taken apart freely, if any.
static std::optional<Refusal> findFixedText(const Function &F) {
  if (const Stmt *Label = findNode(F.body(), llvm::IsaPred<LabelStmt>))
    return Refusal{Label->getBeginLoc(), "this label"};
  BodyText Text(F);
  if (Text.directives().empty())
    return std::nullopt;
  return Refusal{Text.locationOf(Text.directives().front().At.Begin),
                 "this conditional code"};
}

/// The fewer kinds of continuation the better, and loops rather than a switch.
static size_t costOf(const Plan &P) {
  return 4 * P.resumePoints().size() + 2 * P.Loops.empty() + P.HasFlag;
}

std::unique_ptr<Plan> planSimplified(const Recursion &Cycle) {
  const Function &F = Cycle.functions().front();
  // Under a depth limit, the number of frames must be the depth.
  if (F.unit().LimitsDepth || findFixedText(F) ||
      llvm::any_of(F.sites(), [&](const CallSite &Site) {
        return isInsideTry(F, Site.Call);
      }))
    return nullptr;
  if (std::optional<ResultFlow> Total = findTotal(F, Cycle.effects()))
    if (std::unique_ptr<Plan> P = planWithFlow(Cycle, std::move(Total)))
      return P;
  std::optional<ResultFlow> Holes = findDestinations(F, Cycle.effects());
  std::unique_ptr<Plan> Filling =
      Holes ? planWithFlow(Cycle, std::move(Holes)) : nullptr;
  std::string Dump = F.unit().PlanDumps.lookup(F.decl());
  std::unique_ptr<Plan> Returning = planWithFlow(Cycle, std::nullopt);
  // The frames of a list may fit in its nodes, if results are returned.
  if (!Filling ||
      (Returning && costOf(*Returning) < costOf(*Filling) + !branches(F)))
    return Returning;
  if (F.unit().DumpsPlans)
    F.unit().PlanDumps[F.decl()] = Dump;
  return Filling;
}

bool isWorklist(const std::unique_ptr<Plan> &P) {
  return P && P->resumePoints().size() <= 1 && !P->Loops.empty();
}

static bool isHandedToACall(const VarDecl *Var, const Function &F) {
  return llvm::any_of(F.sites(), [&](const CallSite &Site) {
    return findNode(Site.Call, [&](const Stmt *S) {
      const auto *Ref = dyn_cast<DeclRefExpr>(S);
      return Ref && Ref->getDecl() == Var;
    });
  });
}

/// A variable that keeps the frames of \p P from being copied, and that the
/// user may be able to do without.
static std::optional<Refusal> findPinned(const Plan &P) {
  for (const Variable &V : P.Vars) {
    if (V.From == Variable::Origin::Parameter &&
        !isPlainOrReference(V.Decl, P.F) && !V.Moves)
      return Refusal{V.Decl->getLocation(),
                     "'" + V.Hint + "', which each call copies,",
                     "pass it by reference, if you can"};
    if (V.BlockLocal || !V.Decl ||
        !(V.Pinned || V.Storage == Variable::StorageKind::Slot))
      continue;
    if (isa<ParmVarDecl>(V.Decl) || isHandedToACall(V.Decl, P.F))
      return std::nullopt;
    return Refusal{V.Decl->getLocation(),
                   "'" + V.Hint +
                       (V.NeedsDestructor
                            ? "', whose destructor runs after the call,"
                            : "', whose address may be kept,"),
                   "end its scope before the call, if you can"};
  }
  return std::nullopt;
}

std::optional<Refusal> findObstacleToSimplifying(const Recursion &Cycle) {
  const Function &F = Cycle.functions().front();
  if (std::optional<Refusal> Fixed = findFixedText(F)) {
    Fixed->Advice = "move it into a function of its own";
    return Fixed;
  }
  Verdict Outcome;
  std::unique_ptr<Plan> P = buildSimplified(Cycle, std::nullopt, Outcome);
  if (Outcome.refused())
    return std::nullopt;
  if (P->hasPinnedValues())
    return findPinned(*P);
  Effects Safe = Cycle.effects();
  Safe.MayThrow = false;
  std::optional<ResultFlow> Holes = findDestinations(F, Safe);
  if (!Holes || findDestinations(F, Cycle.effects()) ||
      !isWorklist(planWithFlow(Cycle, std::move(Holes))))
    return std::nullopt;
  return Refusal{F.decl()->getLocation(),
                 "an exception, which could leak a node that is made early,",
                 "make what it calls noexcept"};
}

std::unique_ptr<Plan> planFrames(const Function &F, const Recursion &Cycle,
                                 Runner RunBy, bool Forced, Verdict &Outcome) {
  auto P = std::make_unique<Plan>(F, RunBy);
  ParameterPlan Params;
  if (RunBy == Runner::Own)
    Params = planParameters(F, false);
  P->Tails = findTailCalls(F, [&](const CallSite &Site) {
    return RunBy == Runner::Own ? canOverwrite(F, Params)
                                : canDropFrame(F, Site);
  });
  // Under a depth limit, the number of frames must be the depth.
  if (F.unit().LimitsDepth || (Forced && RunBy == Runner::Own &&
                               P->Tails.Calls.size() == F.sites().size()))
    P->Tails = TailCallInfo();
  build(*P, Params, Cycle.effects(), Outcome);
  return P;
}

} // namespace clang::unrecurse
