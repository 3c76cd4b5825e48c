// The part of Splitter that spills the operands that are evaluated before a
// call.
#include "matchers/ast/Types.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/lowering/Splitter.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/lowering/ValueCategories.h"

namespace clang::unrecurse {

using Origin = Variable::Origin;

static SmallVector<const Expr *, 4> operandsInOrder(const Expr *E) {
  SmallVector<const Expr *, 4> Operands;
  for (const Stmt *Child : evaluatedChildren(E))
    if (isa<Expr>(Child) && !isa<CXXDefaultArgExpr, CXXDefaultInitExpr>(Child))
      Operands.push_back(cast<Expr>(Child));
  if (isAssignment(E))
    std::reverse(Operands.begin(), Operands.end());
  return Operands;
}

Value Splitter::splitOperands(const Expr *E) {
  if (isa<CXXNewExpr>(E) && showsLateAllocation(E, F, CalleeEffects))
    B.Outcome.refuse(E->getBeginLoc(),
                     "this operator new has effects, and must run before the "
                     "call in the initializer",
                     "store the call's result in a variable first");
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
      [&](size_t Index) { return isSplit(Operands[Index]); });
  return Value::of(E);
}

/// The effects of the members under \p Element that have no initializer in the
/// source.
static Effects effectsOfUnwritten(const Stmt *Element,
                                  const InstantiatedExpr &List,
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

/// An implicit initializer has no text that could be evaluated ahead of a later
/// member's call.
void Splitter::checkUnwrittenMembers(const Expr *List) {
  for (const InstantiatedExpr &Each : F.instantiationsOf(List)) {
    Effects Before;
    for (const Stmt *Element : evaluatedChildren(Each.Bare)) {
      const Expr *Written = F.patternOf(bare(cast<Expr>(Element)));
      if (Written && Written != List && F.containsSite(Written) &&
          Before.conflictsWith(CalleeEffects))
        return B.Outcome.refuse(
            List->getBeginLoc(),
            "a member's default value must be computed before the call",
            "give every member before the call a value");
      Before |= effectsOfUnwritten(Element, Each, F.unit().Effects);
    }
  }
}

/// Calls \p Prepare for each operand, and spills those that conflict with a
/// later one for which \p Emits holds.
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
      Later[I - 1] |= CalleeEffects;
  }
  for (size_t I = 0; I < Operands.size(); ++I) {
    if (I + 1 < Count)
      forEachToSpill(Operands[I], Later[I],
                     [&](const Expr *Part) { pinTemporaries(Part); });
    Prepare(I);
    if (I + 1 < Count)
      forEachToSpill(Operands[I], Later[I],
                     [&](const Expr *Part) { spill(Part); });
  }
}

bool Splitter::hasNoValue(const Expr *E) {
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

static bool goesThroughArrow(const InstantiatedExpr &Each) {
  for (const Expr *E = Each.Full; E != Each.Bare; E = unwrapOnce(E))
    if (isa<CXXOperatorCallExpr>(E))
      return true;
  return false;
}

/// Whether \p E is an lvalue whose context copies it, in any instantiation.
static bool isReadAtOnce(const Expr *E, const Function &F) {
  return llvm::any_of(F.instantiationsOf(E), [](const InstantiatedExpr &Each) {
    return Each.Bare->isGLValue() && Each.Full->isPRValue() &&
           !Each.Bare->getType()->isArrayType() && !goesThroughArrow(Each);
  });
}

static bool mayRefer(const Variable *V) {
  return V &&
         (V->Storage == Variable::StorageKind::Pointer || isHeldAsGiven(*V));
}

/// Whether the expression undergoes a user-defined conversion, which may have
/// side effects.
static bool isConvertedByUser(const InstantiatedExpr &Each) {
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
static bool needsConvertedType(const InstantiatedExpr &Each) {
  if (isConvertedByUser(Each) || Each.Bare->getSourceBitField())
    return !Each.Full->isLValue() ||
           isa<MaterializeTemporaryExpr>(Each.Full->IgnoreParens());
  return Each.Full->isPRValue() && !Each.Bare->getType()->isArrayType() &&
         (Each.Bare->getType()->isFunctionType() ||
          Each.Bare->getType()->isRecordType() !=
              Each.Full->getType()->isRecordType());
}

/// Visits the outermost parts of \p Full that must be evaluated before \p
/// Later.
void Splitter::forEachToSpill(const Expr *Full, const Effects &Later,
                              llvm::function_ref<void(const Expr *)> Visit) {
  const Expr *E = bare(Full);
  Value Known = P.Evaluated.lookup(E);
  bool IsText = Known.Is == Value::Kind::Source;
  if (IsText)
    forEachToSpill(Known.E, Later, Visit);
  // A later call may change what a reference result, or `(f(), x)`, refers to.
  if ((IsText || mayRefer(Known.V)) && isReadAtOnce(E, F) && !Later.isPure())
    return Visit(Full);
  if (Known && llvm::any_of(F.instantiationsOf(E), isConvertedByUser) &&
      F.effectsOf(Full).conflictsWith(Later))
    return Visit(Full);
  if (Known || F.siteAt(E) || isa<CXXThisExpr>(E) ||
      E->getSourceRange().isInvalid() || !F.parent(E))
    return;
  if (hasNoValue(E) || isCallee(E, F)) {
    for (const Expr *Part : operandsInOrder(E))
      forEachToSpill(Part, Later, Visit);
  } else if (F.effectsOf(Full).conflictsWith(Later)) {
    Visit(Full);
  }
}

namespace {
/// How an operand is spilled in one instantiation.
enum class SpillKind { Arrow, Converted, Address, Value };
} // namespace

static SpillKind spillKindOf(const InstantiatedExpr &Each) {
  if (goesThroughArrow(Each))
    return SpillKind::Arrow;
  if (needsConvertedType(Each))
    return SpillKind::Converted;
  bool ByValue = Each.Full->isPRValue() || Each.Bare->isPRValue();
  return ByValue && !Each.Bare->getType()->isArrayType() ? SpillKind::Value
                                                         : SpillKind::Address;
}

/// Whether all instantiations can spill \p E as the first one does.
static bool isSpilledAlike(const Expr *E, const Function &F) {
  if (spillKindOf(F.instantiationsOf(E)[0]) == SpillKind::Converted &&
      mayConvertOtherwise(E, F))
    return false;
  return instancesAgree(E, F, [](const InstantiatedExpr &Each) {
    SpillKind How = spillKindOf(Each);
    // `->` works on a spilled raw pointer as it does on a smart one.
    if (How == SpillKind::Arrow)
      How = SpillKind::Value;
    return std::pair(How, How == SpillKind::Converted
                              ? Each.Full->getType().getCanonicalType()
                              : QualType());
  });
}

void Splitter::spill(const Expr *Full) {
  const Expr *E = bare(Full);
  Value Now = value(Full);
  SmallVector<InstantiatedExpr, 2> Instantiated = F.instantiationsOf(Full);
  const InstantiatedExpr &Seen = Instantiated[0];
  bool Unconverted =
      Now.V && llvm::any_of(Instantiated, [&](const InstantiatedExpr &Each) {
        return isConvertedByUser(Each) &&
               !isSameUnqualified(Now.V->Type, Each.Full->getType());
      });
  if (Now.Is == Value::Kind::Variable && !Unconverted &&
      (!mayRefer(Now.V) || !isReadAtOnce(E, F)))
    return;
  QualType Converted = Seen.Full->getType();
  std::string Word = nameHintFor(E);
  Variable &V = B.newVariable(Origin::Operand, Word.empty() ? "operand" : Word);
  if (E->isTypeDependent() && !F.isInstantiated())
    B.Outcome.refuse(E->getExprLoc(),
                     "the template is never instantiated here, so the type of "
                     "this operand is unknown",
                     "run on a file that uses it");
  bool AsGiven = mayVaryInCategory(E, F) && !isReadAtOnce(E, F) &&
                 llvm::all_of(Instantiated, [](const InstantiatedExpr &Each) {
                   return spillKindOf(Each) >= SpillKind::Address;
                 });
  AsGiven |= spillKindOf(Seen) == SpillKind::Value && isSpilledAlike(Full, F) &&
             mayBeClassOperand(E, F);
  if (!AsGiven && !isSpilledAlike(Full, F))
    B.Outcome.refuse(E->getExprLoc(),
                     "the template's arguments decide how this operand is kept "
                     "during the call",
                     "store it in a variable first");
  if (AsGiven) {
    holdAsGiven(V, E, F);
  } else if (llvm::any_of(Instantiated, goesThroughArrow)) {
    Now.Is = Value::Kind::Arrow;
    V.Source = E;
    V.Type = E->isTypeDependent() ? QualType() : Converted;
    V.ThroughArrow = true;
  } else if (spillKindOf(Seen) == SpillKind::Converted) {
    holdType(V, Converted, F);
    V.Expiring = Seen.Full->isXValue();
  } else if (spillKindOf(Seen) == SpillKind::Address) {
    holdAddressOf(V, E, F);
  } else {
    holdValueOf(V, E, F);
    V.Expiring = Seen.Full->isXValue();
  }
  if (V.Storage == Variable::StorageKind::Slot &&
      !llvm::all_of(Instantiated, [&](const InstantiatedExpr &Each) {
        return spillKindOf(Each) == SpillKind::Address ||
               isMovable((needsConvertedType(Each) ? Each.Full : Each.Bare)
                             ->getType(),
                         F.context());
      }))
    B.Outcome.refuse(
        E->getExprLoc(),
        "this operand must be made before the call, and cannot be moved");
  B.initialize(V, Now);
  record(E, Value::of(&V));
}

} // namespace clang::unrecurse
