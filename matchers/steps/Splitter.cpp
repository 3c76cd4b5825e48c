#include "matchers/steps/Splitter.h"
#include "matchers/Types.h"
#include "matchers/steps/Hints.h"
#include "matchers/steps/Holdings.h"

namespace clang::unrecurse {

using Origin = Variable::Origin;

Splitter::Splitter(Builder &B, const Effects &Deeper, BlockLowerer LowerBlock)
    : B(B), P(B.P), F(B.F), Deeper(Deeper), LowerBlock(std::move(LowerBlock)) {
  for (const CallSite &Site : F.sites())
    if (!P.Ends.Calls.contains(Site.Call))
      for (const Stmt *S = Site.Call; S && Cuts.insert(S).second;)
        S = F.parent(S);
}

Value Splitter::value(const Expr *Full) {
  const Expr *E = bare(Full);
  if (Value Known = P.Evaluated.lookup(E))
    return Known;
  if (!isCut(E))
    return Value::of(Full);
  Value Result = split(E);
  if (Result.E == E)
    Result.E = Full;
  for (const Temporary &Each : ToPin.lookup(E))
    Result = hold(E, Result, Each);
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
    if (Each.Is == Temporary::Kind::Fixed)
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
    for (const Stmt *S = Each.Written; S && Cuts.insert(S).second && S != Root;)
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

Value Splitter::hold(const Expr *E, Value Made, const Temporary &Kind) {
  const ParmVarDecl *Parameter = parameterFor(E, F);
  Variable &V =
      B.newVariable(Origin::Operand, nameOf(Parameter).empty()
                                         ? "temporary"
                                         : Parameter->getName() + "Argument");
  if (Kind.Is == Temporary::Kind::Conversion || isa<InitListExpr>(E))
    holdType(V,
             Parameter ? Parameter->getType().getNonReferenceType() : Kind.Type,
             F);
  else
    holdValueOf(V, E, F);
  V.Pinned = V.Expiring = true;
  B.initialize(V, Made);
  return Value::of(&V);
}

static bool assigns(const Expr *E) {
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E))
    return Operator->isAssignmentOp();
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  return Binary && Binary->isAssignmentOp();
}

static SmallVector<const Expr *, 4> operandsInOrder(const Expr *E) {
  SmallVector<const Expr *, 4> Operands;
  for (const Stmt *Child : evaluatedChildren(E))
    if (isa<Expr>(Child) && !isa<CXXDefaultArgExpr, CXXDefaultInitExpr>(Child))
      Operands.push_back(cast<Expr>(Child));
  if (assigns(E))
    std::reverse(Operands.begin(), Operands.end());
  return Operands;
}

Value Splitter::split(const Expr *E) {
  if (const CallSite *Site = F.siteAt(E))
    return callAndResume(*Site, true);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  if (const auto *Block = dyn_cast<StmtExpr>(E))
    return LowerBlock(Block);
  if (Binary && Binary->isLogicalOp() && isCut(Binary->getRHS()) &&
      isBuiltin(F, Binary))
    return splitLogical(Binary);
  if (Binary && Binary->isCommaOp() && isBuiltin(F, Binary)) {
    discard(Binary->getLHS(), true);
    return value(Binary->getRHS());
  }
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E);
      Choice && (isCut(Choice->getTrueExpr()) || isCut(Choice->getFalseExpr())))
    return splitChoice(Choice);
  if (isa<InitListExpr, CXXParenListInitExpr>(E))
    checkUnwrittenMembers(E);
  SmallVector<const Expr *, 4> Operands = operandsInOrder(E);
  sequence(
      Operands,
      [&](size_t Index) {
        if (!value(Operands[Index]))
          B.Outcome.refuse(E->getExprLoc(), "a void call is an operand here",
                           "make it a statement of its own");
      },
      [&](size_t Index) { return isCut(Operands[Index]); });
  return Value::of(E);
}

/// What the members under \p Element do that get no value from the text.
static Effects effectsOfUnwritten(const Stmt *Element, const Twin &List,
                                  EffectAnalysis &Analysis) {
  Effects All;
  walk(Element, [&](const Stmt *S) {
    const auto *Construct = dyn_cast<CXXConstructExpr>(S);
    const auto *Nested = dyn_cast<InitListExpr>(S);
    if (isa<CXXDefaultInitExpr>(S) ||
        (Construct && Construct->getParenOrBraceRange().isInvalid() &&
         writtenArguments(Construct).empty()))
      All |= Analysis.of(S, List.In, nullptr);
    if (Nested && Nested->hasArrayFiller())
      All |= Analysis.of(Nested->getArrayFiller(), List.In, nullptr);
    return Nested || isa<CXXBindTemporaryExpr>(S);
  });
  return All;
}

/// They have no text that could be evaluated ahead of a later member's call.
void Splitter::checkUnwrittenMembers(const Expr *List) {
  for (const Twin &Each : F.twins(List)) {
    Effects Before;
    for (const Stmt *Element : evaluatedChildren(Each.Bare)) {
      const Expr *Written = F.patternOf(bare(cast<Expr>(Element)));
      if (Written && Written != List && F.containsSite(Written) &&
          Before.conflictsWith(Deeper))
        return B.Outcome.refuse(
            List->getBeginLoc(),
            "a member's default value must be computed before the call",
            "give every member before the call a value");
      Before |= effectsOfUnwritten(Element, Each, F.unit().Effects);
    }
  }
}

void Splitter::sequence(ArrayRef<const Expr *> Operands,
                        llvm::function_ref<void(size_t)> Prepare,
                        llvm::function_ref<bool(size_t)> Emits) {
  size_t Count = Operands.size();
  while (Count > 0 && !Emits(Count - 1))
    --Count;
  // What happens between each operand and the end of the last one that emits.
  std::vector<Effects> Later(Count);
  for (size_t I = Count; I-- > 1;) {
    Later[I - 1] = Later[I];
    Later[I - 1] |= F.effectsOf(Operands[I]);
    if (F.containsSite(Operands[I]))
      Later[I - 1] |= Deeper;
  }
  for (size_t I = 0; I < Operands.size(); ++I) {
    if (I + 1 < Count)
      pinTemporariesIfSaved(Operands[I], Later[I]);
    Prepare(I);
    if (I + 1 < Count)
      saveIfNeeded(Operands[I], Later[I]);
  }
}

bool Splitter::isOnlySyntax(const Expr *E) {
  return E->hasPlaceholderType() ||
         (E->getType()->isFunctionType() &&
          isa<DeclRefExpr, MemberExpr, UnaryOperator>(E)) ||
         isa<InitListExpr, ParenListExpr, DesignatedInitExpr, OverloadExpr,
             PackExpansionExpr>(E);
}

static bool isCallee(const Expr *E, const Function &F) {
  const auto *Above = dyn_cast_or_null<CallExpr>(F.writtenParent(E));
  return Above && bare(Above->getCallee()) == E &&
         isa<CXXDependentScopeMemberExpr, DependentScopeDeclRefExpr>(E);
}

static bool goesThroughArrow(const Twin &Each) {
  for (const Expr *E = Each.Full; E != Each.Bare; E = unwrapOnce(E))
    if (isa<CXXOperatorCallExpr>(E))
      return true;
  return false;
}

/// Whether the place of \p E takes a copy of the object that it refers to.
static bool isReadAtOnce(const Expr *E, const Function &F) {
  Twin Seen = F.twins(E)[0];
  return Seen.Bare->isGLValue() && Seen.Full->isPRValue() &&
         !Seen.Bare->getType()->isArrayType() && !goesThroughArrow(Seen);
}

/// Whether the place of the expression turns it into a new value by code of the
/// user's, which may have effects.
static bool isConvertedByUser(const Twin &Each) {
  for (const Expr *E = Each.Full; E != Each.Bare; E = unwrapOnce(E)) {
    const FunctionDecl *Converter = nullptr;
    if (const auto *Construct = dyn_cast<CXXConstructExpr>(E);
        Construct && !Construct->getConstructor()->isCopyOrMoveConstructor())
      Converter = Construct->getConstructor();
    else if (const auto *Member = dyn_cast<CXXMemberCallExpr>(E))
      Converter = Member->getMethodDecl();
    if (Converter && E->isPRValue() && !isInSystemHeader(Converter))
      return true;
  }
  return false;
}

/// Whether only the converted value can stand in for the expression. A variable
/// of a bit-field's type would be promoted differently.
static bool needsConvertedType(const Twin &Each) {
  if (isConvertedByUser(Each) || Each.Bare->getSourceBitField())
    return !Each.Full->isLValue() ||
           isa<MaterializeTemporaryExpr>(Each.Full->IgnoreParens());
  return Each.Full->isPRValue() && !Each.Bare->getType()->isArrayType() &&
         (Each.Bare->getType()->isFunctionType() ||
          Each.Bare->getType()->isRecordType() !=
              Each.Full->getType()->isRecordType());
}

/// Visits the outermost parts of \p Full that must be evaluated now.
void Splitter::forEachUrgent(const Expr *Full, const Effects &Later,
                             llvm::function_ref<void(const Expr *)> Visit) {
  const Expr *E = bare(Full);
  Value Known = P.Evaluated.lookup(E);
  bool IsText = Known.Is == Value::Kind::Source;
  if (IsText)
    forEachUrgent(Known.E, Later, Visit);
  // A later call may change what a reference result, or `(f(), x)`, refers to.
  if ((IsText || (Known.V && Known.V->Holds == Variable::Holding::Pointer)) &&
      isReadAtOnce(E, F) && !Later.isPure())
    return Visit(Full);
  if (Known && isConvertedByUser(F.twins(E)[0]) &&
      F.effectsOf(Full).conflictsWith(Later))
    return Visit(Full);
  if (Known || F.siteAt(E) || isa<CXXThisExpr>(E) ||
      E->getSourceRange().isInvalid() || !F.parent(E))
    return;
  if (isOnlySyntax(E) || isCallee(E, F)) {
    for (const Expr *Part : operandsInOrder(E))
      forEachUrgent(Part, Later, Visit);
  } else if (F.effectsOf(Full).conflictsWith(Later)) {
    Visit(Full);
  }
}

void Splitter::pinTemporariesIfSaved(const Expr *E, const Effects &Later) {
  forEachUrgent(E, Later, [&](const Expr *Part) { pinTemporaries(Part); });
}

void Splitter::saveIfNeeded(const Expr *E, const Effects &Later) {
  forEachUrgent(E, Later, [&](const Expr *Part) { save(Part); });
}

void Splitter::save(const Expr *Full) {
  const Expr *E = bare(Full);
  Value Now = value(Full);
  Twin Seen = F.twins(Full)[0];
  bool Unconverted = Now.V && isConvertedByUser(Seen) &&
                     !isSameUnqualified(Now.V->Type, Seen.Full->getType());
  if (Now.Is == Value::Kind::Variable && !Unconverted &&
      (Now.V->Holds != Variable::Holding::Pointer || !isReadAtOnce(E, F)))
    return;
  QualType Converted = Seen.Full->getType();
  std::string Word = keyWordOf(E);
  Variable &V = B.newVariable(Origin::Operand, Word.empty() ? "operand" : Word);
  bool ByValue = Seen.Full->isPRValue() || Seen.Bare->isPRValue();
  if (E->isTypeDependent() && !F.isInstantiated())
    B.Outcome.refuse(E->getExprLoc(),
                     "the template is never instantiated here, so the type of "
                     "this operand is unknown",
                     "run on a file that uses it");
  if (goesThroughArrow(Seen)) {
    Now.Is = Value::Kind::Arrow;
    V.Source = E;
    V.Type = E->isTypeDependent() ? QualType() : Converted;
    V.ThroughArrow = true;
  } else if (needsConvertedType(Seen)) {
    holdType(V, Converted, F);
    V.Expiring = Seen.Full->isXValue();
  } else if (!ByValue || Seen.Bare->getType()->isArrayType()) {
    holdAddressOf(V, E, F);
  } else {
    holdValueOf(V, E, F);
    V.Expiring = Seen.Full->isXValue();
  }
  if (V.Holds == Variable::Holding::Slot &&
      !isMovable(needsConvertedType(Seen) ? Converted : Seen.Bare->getType(),
                 F.context()))
    B.Outcome.refuse(
        E->getExprLoc(),
        "this operand must be made before the call, and cannot be moved");
  B.initialize(V, Now);
  record(E, Value::of(&V));
}

bool Splitter::isBoolean(const Expr *E, const Function &F) {
  return F.holdsFor(E, [](QualType T) { return T->isBooleanType(); }) ||
         (!bare(E)->isTypeDependent() && bare(E)->isKnownToHaveBooleanValue());
}

Value Splitter::splitLogical(const BinaryOperator *E) {
  bool IsAnd = E->getOpcode() == BO_LAnd;
  Variable &V = B.newVariable(Origin::Operand, IsAnd ? "both" : "either");
  holdType(V, F.context().getLogicalOperationType(), F);
  auto Decided = [&] { B.initialize(V, Value::truth(!IsAnd)); };
  auto Open = [&] {
    if (isBoolean(E->getRHS(), F)) {
      B.initialize(V, early(E->getRHS()));
      return;
    }
    branch(
        E->getRHS(), [&] { B.initialize(V, Value::truth(true)); },
        [&] { B.initialize(V, Value::truth(false)); });
  };
  IsAnd ? branch(E->getLHS(), Open, Decided)
        : branch(E->getLHS(), Decided, Open);
  return Value::of(&V);
}

Value Splitter::splitChoice(const ConditionalOperator *E) {
  Twin Seen = F.twins(E)[0];
  if (Seen.Bare->getType()->isVoidType()) {
    discard(E, true);
    return {};
  }
  Variable &V = B.newVariable(Origin::Operand, "chosen");
  bool Copied = isReadAtOnce(E, F) && Seen.Bare->getType()->isScalarType();
  Seen.Bare->isGLValue() && !Copied ? holdAddressOf(V, E, F)
                                    : holdValueOf(V, E, F);
  auto Take = [&](const Expr *Arm) {
    if (isa<CXXThrowExpr>(bare(Arm)))
      return discard(Arm, true);
    Value Given = early(Arm);
    B.emit(Op::Kind::Initialize, Given).Target = &V;
  };
  branch(
      E->getCond(), [&] { Take(E->getTrueExpr()); },
      [&] { Take(E->getFalseExpr()); });
  B.endWithScope(V);
  return Value::of(&V);
}

void Splitter::discard(const Expr *Full, bool Early) {
  const Expr *E = bare(Full);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  const auto *Choice = dyn_cast<ConditionalOperator>(E);
  const auto *Cast = dyn_cast<ExplicitCastExpr>(E);
  auto Nothing = [] {};
  if (const CallSite *Site = F.siteAt(E)) {
    callAndResume(*Site, false);
  } else if (isCut(E) && Cast && Cast->getType()->isVoidType()) {
    discard(Cast->getSubExpr(), Early);
  } else if (isCut(E) && Binary && Binary->isCommaOp() &&
             isBuiltin(F, Binary)) {
    discard(Binary->getLHS(), true);
    discard(Binary->getRHS(), Early);
  } else if (branches(E) && Binary) {
    auto Right = [&] { discard(Binary->getRHS(), true); };
    Binary->getOpcode() == BO_LAnd ? branch(Binary->getLHS(), Right, Nothing)
                                   : branch(Binary->getLHS(), Nothing, Right);
  } else if (Choice && isCut(E)) {
    branch(
        Choice->getCond(), [&] { discard(Choice->getTrueExpr(), true); },
        [&] { discard(Choice->getFalseExpr(), true); });
  } else {
    if (Early && E->isPRValue() && destructorOf(E->getType()) &&
        !F.unit().Effects.hasSilentDestructor(E->getType())) {
      if (Value Made = early(Full); Made.Is == Value::Kind::Source)
        hold(E, Made, {E, Temporary::Kind::Value, E->getType()});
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
  discard(E, false);
  B.close(Depth);
}

Value Splitter::settled(const Expr *E) {
  size_t Depth = B.depth();
  Value Result = value(E);
  if (B.depth() == Depth)
    return Result;
  Variable &V = B.newVariable(Origin::Operand, "choice");
  holdValueOf(V, E, F);
  B.initialize(V, Result);
  B.close(Depth);
  return Value::of(&V);
}

/// Whether \p E is a `&&` or `||`, perhaps negated, that decides on a call.
bool Splitter::branches(const Expr *E) const {
  E = bare(E);
  if (const auto *Not = dyn_cast<UnaryOperator>(E))
    return Not->getOpcode() == UO_LNot && branches(Not->getSubExpr());
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  return Binary && Binary->isLogicalOp() && isBuiltin(F, Binary) &&
         (isCut(Binary->getRHS()) || branches(Binary->getLHS()));
}

void Splitter::jumpOn(const Expr *E, Step *Then, Step *Else, bool Early) {
  if (!branches(E))
    return B.choose(
        Early ? early(E) : value(E), [&] { B.jump(Then); },
        [&] { B.jump(Else); });
  if (const auto *Not = dyn_cast<UnaryOperator>(bare(E)))
    return jumpOn(Not->getSubExpr(), Else, Then, Early);
  const auto *Binary = cast<BinaryOperator>(bare(E));
  bool IsAnd = Binary->getOpcode() == BO_LAnd;
  Step *Right = B.newStep(IsAnd ? "And" : "Or");
  jumpOn(Binary->getLHS(), IsAnd ? Right : Then, IsAnd ? Else : Right, true);
  B.enter(Right);
  jumpOn(Binary->getRHS(), Then, Else, Early);
}

/// Runs the parts in steps of their own, which then join.
static void joinSteps(Builder &B, Step *First, Builder::Part Then, Step *Second,
                      Builder::Part Else) {
  Step *Join = B.newStep("AfterIf");
  B.enter(First);
  Then();
  B.jump(Join);
  B.enter(Second);
  Else();
  B.enter(Join);
}

void Splitter::branch(const Expr *E, Builder::Part Then, Builder::Part Else) {
  if (!branches(E))
    return B.choose(early(E), Then, Else);
  Step *First = B.newStep("Then");
  Step *Second = B.newStep("Else");
  jumpOn(E, First, Second, true);
  joinSteps(B, First, Then, Second, Else);
}

void Splitter::test(const Expr *E, Builder::Part Then, Builder::Part Else,
                    bool Constexpr) {
  if (!isCut(E))
    return B.choose(Value::of(E), Then, Else, Constexpr);
  size_t Depth = B.depth();
  Step *First = B.newStep("Then");
  Step *Second = B.newStep("Else");
  jumpOn(E, First, Second, false);
  for (Step *Arm : {First, Second}) {
    B.Here = &Arm->Ops;
    B.unwind(Depth);
  }
  B.Here = nullptr;
  B.Cleanups.truncate(Depth);
  joinSteps(B, First, Then, Second, Else);
}

} // namespace clang::unrecurse
