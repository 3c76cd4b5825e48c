// The part of Splitter that makes recursive calls and returns results.
#include "matchers/ast/Types.h"
#include "matchers/function/CopiedScalars.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/lowering/Splitter.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/lowering/ValueCategories.h"

namespace clang::unrecurse {

using Origin = Variable::Origin;

bool Splitter::needsHolder(const CallSite &Site, unsigned Index) const {
  if (Site.Callee->decl()->getParamDecl(Index)->getType()->isReferenceType())
    return !bindsDirectly(F, Site, Index) &&
           !isCopiedArgument(bare(Site.Arguments[Index]), F);
  return P.RunBy == Runner::Shared
             ? staysWithCaller(*Site.Callee, Index)
             : Site.Callee == &F &&
                   P.parameter(Index).Storage == Variable::StorageKind::Pointer;
}

/// \p V is the argument for a parameter that may be a reference in some
/// instantiations. Decides whether it binds to an object or holds a temporary,
/// and returns false if neither suits all instantiations.
static bool chooseBinding(Variable &V, const Expr *Argument,
                          const Function &F) {
  SmallVector<InstantiatedExpr, 2> Seen = F.instantiationsOf(Argument);
  V.Binds = llvm::any_of(Seen, [](const InstantiatedExpr &Each) {
    return !isTemporary(Each.Full);
  });
  return !V.Binds ||
         (V.HidesReference &&
          llvm::all_of(Seen, [](const InstantiatedExpr &Each) {
            return Each.Full->isPRValue() ||
                   (Each.Bare->isLValue() && !isTemporary(Each.Full));
          }));
}

Value Splitter::holdArgument(const CallSite &Site, unsigned Index,
                             Value Given) {
  const ParmVarDecl *Parameter = Site.Callee->decl()->getParamDecl(Index);
  const Expr *Argument = Site.Arguments[Index];
  QualType T = Parameter->getType();
  if (T->isReferenceType() && Given.V && Given.V->Pinned)
    return Given;
  StringRef Name = nameOf(Parameter);
  Variable &V = B.newVariable(Origin::Operand,
                              Name.empty() ? "argument" : Name + "Argument");
  // The template parameters of another template cannot be named here.
  bool Sibling =
      Site.Callee->decl()->getDeclContext() == F.decl()->getDeclContext() &&
      !Site.Callee->decl()->getDescribedFunctionTemplate() &&
      (!Site.Object || isa<CXXThisExpr>(bare(Site.Object)));
  bool Foreign = T->isDependentType() && !Sibling &&
                 (Site.Callee != &F || !Site.KeepsInstance);
  auto IsUnconverted = [](const InstantiatedExpr &Each) {
    return isSameUnqualified(Each.Full->getType(), Each.Bare->getType());
  };
  if (Foreign && llvm::all_of(F.instantiationsOf(Argument), IsUnconverted))
    holdValueOf(V, Argument, F);
  else
    holdType(V, T.getNonReferenceType(), F);
  if (T->isLValueReferenceType() && F.parent(Argument) &&
      mayVaryInCategory(Argument, F)) {
    V.Type = V.Source ? QualType() : T.getNonReferenceType();
    holdAsGiven(V, Argument, F);
  }
  if (hidesConst(Parameter, *Site.Callee))
    V.Storage = Variable::StorageKind::Slot;
  if (hidesReference(Parameter, *Site.Callee)) {
    V.HidesReference = !Foreign;
    if (!chooseBinding(V, Argument, F))
      B.Outcome.refuse(Argument->getExprLoc(),
                       "the template's arguments decide whether this is "
                       "passed by reference",
                       "write the parameter with '&'");
  }
  V.Pinned = V.Expiring = true;
  B.initialize(V, Given);
  return Value::of(&V);
}

Op &Splitter::call(const CallSite &Site, Op::Kind Is) {
  assert((Is == Op::Kind::Call || Is == Op::Kind::TailCall) && "not a call");
  bool HasObject = Site.Object && !Site.Callee->isLambda() &&
                   (P.RunBy == Runner::Shared || callsOtherObject(F, Site));
  SmallVector<const Expr *, 4> Operands(Site.Arguments);
  if (HasObject)
    Operands.insert(Operands.begin(), Site.Object);
  SmallVector<Value, 4> Values(Operands.size());
  auto IsHeld = [&](size_t I) {
    return I >= HasObject && needsHolder(Site, I - HasObject);
  };
  // The frame is stored before the arguments are evaluated, and would miss
  // their writes to locals.
  auto ChangesLocals = [&](size_t I) {
    return Is == Op::Kind::Call && P.RunBy == Runner::Own &&
           F.parent(Operands[I]) &&
           !F.effectsOf(Operands[I]).LocalWrites.empty() &&
           !hasNoValue(bare(Operands[I]));
  };
  // `&` cannot be applied to an xvalue, but it can to a reference to one.
  auto LacksAddress = [&](size_t I) {
    return P.RunBy == Runner::Own &&
           llvm::any_of(F.instantiationsOf(withoutMove(Operands[I])),
                        isXValue) &&
           llvm::any_of(F.instantiationsOf(Operands[I]),
                        [](const InstantiatedExpr &Each) {
                          return Each.Full->isGLValue();
                        });
  };
  if (Is == Op::Kind::Call)
    for (const Expr *Operand : Operands)
      if (F.parent(Operand) && !isa<PackExpansionExpr>(Operand))
        pinTemporaries(Operand);
  sequence(
      Operands,
      [&](size_t I) {
        if (IsHeld(I)) {
          Values[I] = holdArgument(Site, I - HasObject, value(Operands[I]));
          if (F.parent(Operands[I]))
            P.Evaluated[bare(Operands[I])] = Values[I];
        } else if (ChangesLocals(I) || LacksAddress(I)) {
          spill(Operands[I]);
        } else {
          value(Operands[I]);
        }
      },
      [&](size_t I) {
        return isSplit(Operands[I]) || IsHeld(I) || ChangesLocals(I) ||
               LacksAddress(I);
      });
  for (auto [Given, Operand] : llvm::zip(Values, Operands))
    if (!Given)
      Given = P.Evaluated.lookup_or(bare(Operand), Value::of(Operand));
  Op &Call = B.emit(Is);
  Call.Site = &Site;
  Call.Arguments.assign(Values.begin() + HasObject, Values.end());
  if (HasObject)
    Call.Object = Values[0];
  else if (P.Object)
    Call.Object = Value::of(P.Object);
  for (const PlanBuilder::Cleanup &Each : B.Cleanups)
    if (Each.Slot && P.Simplifies)
      Call.Held.insert(Each.Slot);
  return Call;
}

static void holdResult(Variable &V, const CallSite &Site, const Function &F) {
  QualType Written = Site.Callee->decl()->getReturnType();
  const Expr *Seen = F.instantiationsOf(Site.Call)[0].Bare;
  if (Written->isReferenceType() || (F.isInstantiated() && Seen->isGLValue())) {
    holdAddressOf(V, Site.Call, F);
    V.Expiring = Seen->isXValue();
  } else {
    holdValueOf(V, Site.Call, F);
  }
  bool Usable =
      !Written->isDependentType() || (Site.Callee == &F && Site.KeepsInstance);
  if (Usable && !Written->isUndeducedType() && !Site.MayLeaveGroup)
    V.Type = Written->isReferenceType() ? Written.getNonReferenceType()
                                        : Written.getUnqualifiedType();
}

Value Splitter::callAndResume(const CallSite &Site, bool Used) {
  Op &Call = call(Site, Op::Kind::Call);
  std::string Word = nameHintFor(Site, F);
  Call.Next = B.newStep(stepHintAfter(Site, F), true);
  B.enter(Call.Next);
  QualType Result = Site.Callee->instances()[0]->getReturnType();
  if (Result->isVoidType())
    return {};
  if (!instancesAgree(Site.Call, F, categoryOf))
    B.Outcome.refuse(
        Site.Call->getExprLoc(),
        "the template's arguments decide whether its result is a reference",
        "write the result type with '&'");
  Variable Described;
  holdResult(Described, Site, F);
  if (!Used && !Described.NeedsDestructor)
    return {};
  Variable &V = P.Vars.emplace_back(Described);
  V.From = Origin::Result;
  V.Hint = Site.Callee != &F ? Word + "Result"
           : Word.empty()    ? "partial"
                             : Word;
  V.Site = &Site;
  Call.Target = &V;
  B.emit(Op::Kind::Receive).Target = &V;
  // A used result is moved from. An unused one is destroyed at the end of its
  // statement.
  if (!Used) {
    V.Discarded = true;
    B.destroyWithScope(V);
  }
  return Value::of(&V);
}

void Splitter::defer(const PostCallOp &Work) {
  Value Operand = Value::of(Work.Operand ? Work.Operand : Work.Whole);
  B.emit(Op::Kind::Defer, Operand).Work = &Work;
  result(Work.Rest, false);
}

void Splitter::result(const Expr *Full, bool Whole) {
  if (P.Flow)
    return flowingResult(Full, Whole);
  const Expr *E = P.Tails.resolve(Full);
  bool Leads = P.Tails.Spine.contains(E);
  const auto *Choice = dyn_cast<ConditionalOperator>(E);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  bool Splits =
      Leads || (Binary && isSplit(Binary->getRHS()) && isBuiltin(F, Binary));
  auto Decide = [&](const Expr *Condition, PlanBuilder::Part Then,
                    PlanBuilder::Part Else) {
    Leads && !isSplit(Condition) ? B.emitIf(Value::of(Condition), Then, Else)
                                 : branch(Condition, Then, Else);
    B.Here = nullptr;
  };
  size_t Depth = B.depth();
  if (P.Tails.Calls.contains(E)) {
    assert(F.siteAt(E) && "a tail call is a recursive call");
    call(*F.siteAt(E), Op::Kind::TailCall);
  } else if (const auto *Work = P.Tails.Work.find(E);
             Work != P.Tails.Work.end()) {
    defer(Work->second);
  } else if (Choice && (Leads || (isSplit(E) && canReturnArms(Choice, F)))) {
    Decide(
        Choice->getCond(), [&] { result(Choice->getTrueExpr(), false); },
        [&] { result(Choice->getFalseExpr(), false); });
  } else if (Binary && Splits && Binary->isCommaOp()) {
    discard(Binary->getLHS(), !Leads);
    result(Binary->getRHS(), false);
  } else if (Binary && Splits && Binary->isLogicalOp()) {
    bool IsAnd = Binary->getOpcode() == BO_LAnd;
    auto Open = [&] {
      if (Leads || isBoolean(Binary->getRHS(), F))
        return result(Binary->getRHS(), false);
      Decide(
          Binary->getRHS(),
          [&] { B.emit(Op::Kind::Return, Value::truth(true)); },
          [&] { B.emit(Op::Kind::Return, Value::truth(false)); });
    };
    auto Decided = [&] { B.emit(Op::Kind::Return, Value::truth(!IsAnd)); };
    IsAnd ? Decide(Binary->getLHS(), Open, Decided)
          : Decide(Binary->getLHS(), Decided, Open);
  } else if (F.instances()[0]->getReturnType()->isVoidType() ||
             isa<CXXThrowExpr>(E)) {
    discard(Full, false);
    if (B.Here)
      B.emit(Op::Kind::Return);
  } else {
    Value Given = value(Full);
    B.emit(Op::Kind::Return, Given).Moves = Whole;
  }
  // Popping the frame destroys the temporaries.
  B.Cleanups.truncate(Depth);
}

} // namespace clang::unrecurse
