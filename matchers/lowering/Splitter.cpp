#include "matchers/lowering/Splitter.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/lowering/ValueCategories.h"

namespace clang::unrecurse {

using Origin = Variable::Origin;

Splitter::Splitter(PlanBuilder &B, const Effects &CalleeEffects,
                   BlockLowerer LowerBlock)
    : B(B), P(B.P), F(B.F), CalleeEffects(CalleeEffects),
      LowerBlock(std::move(LowerBlock)) {
  for (const CallSite &Site : F.sites())
    if (!P.Tails.Calls.contains(Site.Call))
      for (const Stmt *S = Site.Call; S && ToSplit.insert(S).second;)
        S = F.parent(S);
}

bool Splitter::isVoid(const Expr *E) {
  auto IsVoid = [](const InstantiatedExpr &Each) {
    return Each.Bare->getType()->isVoidType();
  };
  if (!instancesAgree(E, F, IsVoid))
    B.Outcome.refuse(
        E->getExprLoc(),
        "the template's arguments decide whether this has a value");
  return llvm::any_of(F.instantiationsOf(E), IsVoid);
}

Value Splitter::value(const Expr *Full) {
  const Expr *E = bare(Full);
  if (Value Known = P.Evaluated.lookup(E))
    return Known;
  if (!isSplit(E))
    return Value::of(Full);
  Value Result = split(E);
  if (Result.E == E)
    Result.E = Full;
  for (const Temporary &Each : ToPin.lookup(E))
    Result = materialize(E, Result, Each);
  if (Result && Result.E != Full)
    record(E, Result);
  return Result;
}

void Splitter::record(const Expr *E, Value Known) {
  P.Evaluated[E] = Known;
  // What is left of `(f(), E)` is E, and so has the same value.
  for (const Stmt *S = F.parent(E); S; S = F.parent(S))
    if (auto Whole = P.Evaluated.find(dyn_cast<Expr>(S));
        Whole != P.Evaluated.end() && bare(Whole->second.E) == E)
      Whole->second = Known;
}

Value Splitter::early(const Expr *E) {
  if (F.parent(E))
    pinTemporaries(E);
  return value(E);
}

void Splitter::pinTemporaries(const Expr *Root) {
  auto IsDone = [&](const Expr *E) {
    return F.siteAt(E) || P.Evaluated.contains(E);
  };
  for (const Temporary &Each : lastingTemporaries(F, Root, IsDone)) {
    if (Each.Is == Temporary::Kind::Fixed && Each.Type->isArrayType())
      B.Outcome.refuse(Each.Written->getExprLoc(),
                       "a temporary array must stay alive during the recursive "
                       "call",
                       "store its elements in a variable first");
    else if (Each.Is == Temporary::Kind::Fixed)
      B.Outcome.refuse(Each.Written->getExprLoc(),
                       "an argument of another call must stay alive during the "
                       "recursive call",
                       "move that call into a statement of its own");
    SmallVector<Temporary, 1> &Known = ToPin[Each.Written];
    if (P.Evaluated.contains(Each.Written) ||
        llvm::any_of(Known,
                     [&](const Temporary &Old) { return Old.Is == Each.Is; }))
      continue;
    Known.push_back(Each);
    for (const Stmt *S = Each.Written;
         S && ToSplit.insert(S).second && S != Root;)
      S = F.parent(S);
  }
}

/// The parameter that \p E is passed as in a recursive call, or null.
static const ParmVarDecl *parameterFor(const Expr *E, const Function &F) {
  const auto *Above = dyn_cast_or_null<Expr>(F.writtenParent(E));
  if (const CallSite *Site = Above ? F.siteAt(Above) : nullptr)
    for (auto [Argument, Parameter] :
         llvm::zip(Site->Arguments, Site->Callee->decl()->parameters()))
      if (bare(Argument) == E)
        return Parameter;
  return nullptr;
}

Value Splitter::materialize(const Expr *E, Value Made, const Temporary &Kind) {
  if (Made.V && isHeldAsGiven(*Made.V) && Kind.Is == Temporary::Kind::Value)
    return Made;
  const ParmVarDecl *Parameter = parameterFor(E, F);
  StringRef Name = nameOf(Parameter);
  Variable &V = B.newVariable(Origin::Operand,
                              Name.empty() ? "temporary" : Name + "Argument");
  bool Converts =
      Kind.Is == Temporary::Kind::Conversion || isa<InitListExpr>(E);
  if (Converts && !Parameter &&
      !instancesAgree(E, F, [](const InstantiatedExpr &Each) {
        return Each.Full->getType().getCanonicalType().getUnqualifiedType();
      }))
    B.Outcome.refuse(
        E->getExprLoc(),
        "the template's arguments decide what this operand is converted to",
        "store it in a variable first");
  if (Converts)
    holdType(V,
             Parameter ? Parameter->getType().getNonReferenceType() : Kind.Type,
             F);
  else if (mayVaryInCategory(E, F))
    holdAsGiven(V, E, F);
  else
    holdValueOf(V, E, F);
  V.Pinned = V.Expiring = true;
  B.initialize(V, Made);
  return Value::of(&V);
}

Value Splitter::split(const Expr *E) {
  if (const CallSite *Site = F.siteAt(E))
    return callAndResume(*Site, true);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  if (const auto *Block = dyn_cast<StmtExpr>(E))
    return LowerBlock(Block);
  if (Binary && Binary->isLogicalOp() && isSplit(Binary->getRHS()) &&
      isBuiltin(F, Binary))
    return splitLogical(Binary);
  if (Binary && Binary->isCommaOp() && isBuiltin(F, Binary)) {
    discard(Binary->getLHS(), true);
    return value(Binary->getRHS());
  }
  // `(found = f()) != nullptr` is a copy and a test, for the passes to see.
  if (P.Simplifies && Binary && Binary->getOpcode() == BO_Assign &&
      F.siteAt(Binary->getRHS()) && variableOf(Binary->getLHS()) &&
      F.isPlain(Binary->getLHS()) && !isDiscarded(E, F) &&
      F.instantiationsOf(E)[0].Full->isPRValue()) {
    B.emit(Op::Kind::Evaluate, splitOperands(E));
    return Value::of(Binary->getLHS());
  }
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E);
      Choice &&
      (isSplit(Choice->getTrueExpr()) || isSplit(Choice->getFalseExpr())))
    return splitChoice(Choice);
  return splitOperands(E);
}

void Splitter::discard(const Expr *Full, bool Early) {
  const Expr *E = bare(Full);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  const auto *Choice = dyn_cast<ConditionalOperator>(E);
  const auto *Cast = dyn_cast<ExplicitCastExpr>(E);
  auto Nothing = [] {};
  if (const CallSite *Site = F.siteAt(E)) {
    callAndResume(*Site, false);
  } else if (isSplit(E) && Cast && Cast->getType()->isVoidType()) {
    discard(Cast->getSubExpr(), Early);
  } else if (isSplit(E) && Binary && Binary->isCommaOp() &&
             isBuiltin(F, Binary)) {
    discard(Binary->getLHS(), true);
    discard(Binary->getRHS(), Early);
  } else if (branches(E) && Binary) {
    auto Right = [&] { discard(Binary->getRHS(), true); };
    Binary->getOpcode() == BO_LAnd ? branch(Binary->getLHS(), Right, Nothing)
                                   : branch(Binary->getLHS(), Nothing, Right);
  } else if (Choice && isSplit(E)) {
    branch(
        Choice->getCond(), [&] { discard(Choice->getTrueExpr(), true); },
        [&] { discard(Choice->getFalseExpr(), true); });
  } else {
    if (Early && E->isPRValue() && destructorOf(E->getType()) &&
        !F.unit().Effects.hasPureDestructor(E->getType())) {
      if (Value Made = early(Full); Made.Is == Value::Kind::Source)
        materialize(E, Made, {E, Temporary::Kind::Value, E->getType()});
      return;
    }
    Value Rest = Early ? early(Full) : value(Full);
    if (Rest.Is == Value::Kind::Source && !isa<IntegerLiteral>(bare(Rest.E)))
      B.emit(Op::Kind::Evaluate, Rest).Completes = canComplete(Full);
    if (B.Here && !completes(*B.Here))
      B.Here = nullptr;
  }
}

void Splitter::statement(const Expr *E) {
  size_t Depth = B.depth();
  if (P.Flow && P.Flow->Statements.contains(E))
    flowingStatement(E);
  else
    discard(E, false);
  B.leaveScope(Depth);
}

Value Splitter::fullExprValue(const Expr *E) {
  size_t Depth = B.depth();
  Value Result = value(E);
  if (B.depth() == Depth)
    return Result;
  Variable &V = B.newVariable(Origin::Operand, "choice");
  holdValueOf(V, E, F);
  B.initialize(V, Result);
  B.leaveScope(Depth);
  return Value::of(&V);
}

} // namespace clang::unrecurse
