// Recognises the operations that can be merged into an accumulator.
//
//   return c->head + sum(c->tail);   ->   total += c->head; c = c->tail;
//
// Right if the operation is associative in the result's type, and the operand
// has the same value before the call as after it.
#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"
#include "matchers/tails/PostCallOp.h"

namespace clang::unrecurse {

using Kind = PostCallOp::Kind;

static bool isInteger(QualType T) {
  return T->isBuiltinType() && T->isIntegerType();
}

bool isWideInteger(QualType T, const Function &F) {
  QualType Result = F.decl()->getReturnType();
  return isInteger(T) && isInteger(Result) &&
         F.context().getIntWidth(T) >= F.context().getIntWidth(Result);
}

bool isNeverNegative(const Expr *E) {
  E = bare(E);
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E))
    return isNeverNegative(Choice->getTrueExpr()) &&
           isNeverNegative(Choice->getFalseExpr());
  return isa<IntegerLiteral>(E) || E->isKnownToHaveBooleanValue();
}

static std::optional<Kind> kindOf(BinaryOperatorKind Operator, bool RestFirst) {
  switch (Operator) {
  case BO_Add:
    return Kind::Add;
  case BO_Sub:
    return RestFirst ? Kind::Subtract : Kind::SubtractFrom;
  case BO_Mul:
    return Kind::Multiply;
  case BO_And:
    return Kind::BitAnd;
  case BO_Or:
    return Kind::BitOr;
  case BO_Xor:
    return Kind::BitXor;
  case BO_LAnd:
    return Kind::All;
  case BO_LOr:
    return Kind::Any;
  default:
    return std::nullopt;
  }
}

/// The operator of \p E, built in or overloaded, with `+=` taken for `+`. A
/// call of a function counts as a comma, which no accumulator takes.
static BinaryOperatorKind operatorOf(const Expr *E) {
  if (const auto *Update = dyn_cast<CompoundAssignOperator>(E))
    return BinaryOperator::getOpForCompoundAssignment(Update->getOpcode());
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return Binary->getOpcode();
  const auto *Overloaded = dyn_cast<CXXOperatorCallExpr>(E);
  return Overloaded && Overloaded->isInfixBinaryOp()
             ? BinaryOperator::getOverloadedOpcode(Overloaded->getOperator())
             : BO_Comma;
}

static bool isString(QualType T) { return stdClassName(T) == "basic_string"; }

/// Only the standard library's concatenation is known to be associative. It
/// must use the default allocator, since the accumulator starts as a new
/// string.
static bool hasKnownOperator(const Expr *E, const Function &F) {
  return llvm::all_of(F.instantiationsOf(E), [](const InstantiatedExpr &Each) {
    const auto *Operator = dyn_cast<CXXOperatorCallExpr>(Each.Bare);
    return !Operator ||
           (Operator->getDirectCallee() &&
            isInStandardLibrary(Operator->getDirectCallee()) &&
            isString(Operator->getType()) &&
            stdClassName(typeArguments(Operator->getType()).back()) ==
                "allocator");
  });
}

static bool hasFittingTypes(const PostCallOp &Work, const Function &F) {
  QualType Result = F.decl()->getReturnType();
  auto IsResult = [&](QualType T) { return isSameUnqualified(T, Result); };
  if (Result->isDependentType())
    return false;
  if (Work.Is == Kind::Prepend)
    return F.holdsFor(Work.Operand, [&](QualType T) {
      return IsResult(T) ||
             T->getPointeeOrArrayElementType()->isAnyCharacterType();
    });
  if (Work.Is == Kind::All || Work.Is == Kind::Any)
    return Result->isBooleanType() && F.holdsFor(Work.Operand, [](QualType T) {
      return T->isScalarType();
    });
  if (Work.Is == Kind::Min || Work.Is == Kind::Max)
    return isInteger(Result) && F.holdsFor(Work.Whole, IsResult) &&
           F.holdsFor(Work.Operand, IsResult);
  if (Result->isRealFloatingType())
    return F.unit().Assume.AssociativeFloat && Work.isAffine() &&
           F.holdsFor(Work.Whole, IsResult);
  return !Result->isBooleanType() &&
         (!Work.Operand || F.holdsFor(Work.Operand, isInteger)) &&
         F.holdsFor(Work.Whole,
                    [&](QualType T) { return isWideInteger(T, F); });
}

/// `text + f()` reads what `text` points at only after the call.
static bool canReadTextFirst(const PostCallOp &Work, const CallContext &In) {
  QualType T = In.F.instantiationsOf(Work.Operand)[0].Full->getType();
  if (!T->isPointerType() || isa<StringLiteral>(bare(Work.Operand)))
    return true;
  Effects Reading;
  Reading.Reads.insert(
      {nullptr, T->getPointeeType().getCanonicalType().getTypePtr()});
  return In.canPrecede(Reading, Work.Rest);
}

/// The one or two operands of an operator or a call; null where there is none.
static std::pair<const Expr *, const Expr *> sidesOf(const Expr *E,
                                                     const Function &F) {
  static const StatementMatcher First = expr().bind("left"),
                                Second = expr().bind("right");
  static const StatementMatcher Operation =
      anyOf(unaryOperator(hasOperatorName("-"), hasUnaryOperand(First)),
            binaryOperator(hasLHS(First), hasRHS(Second)),
            callExpr(withArguments({First, Second})));
  Match Operands(E, Operation, F.context());
  return {Operands.get<Expr>("left"), Operands.get<Expr>("right")};
}

std::optional<PostCallOp> matchOperation(const Expr *E, bool RestFirst,
                                         const Function &F) {
  auto [Left, Right] = sidesOf(E, F);
  if (!Right ||
      (isa<CompoundAssignOperator>(E) && !(RestFirst && variableOf(Left))))
    return std::nullopt;
  std::optional<Kind> Is = kindOf(operatorOf(E), RestFirst);
  if (StringRef Name = stdCallee(E); Name == "min" || Name == "max")
    Is = Name == "min" ? Kind::Min : Kind::Max;
  if (isString(F.decl()->getReturnType()))
    Is = Is == Kind::Add && !RestFirst ? std::optional(Kind::Prepend)
                                       : std::nullopt;
  if (!Is || !hasKnownOperator(E, F))
    return std::nullopt;
  PostCallOp Work{*Is, E, RestFirst ? Left : Right, RestFirst ? Right : Left};
  return hasFittingTypes(Work, F) ? std::optional(Work) : std::nullopt;
}

std::optional<PostCallOp> matchAccumulator(const Expr *E,
                                           const CallContext &In) {
  const Function &F = In.F;
  auto [Left, Right] = sidesOf(E, F);
  if (PostCallOp Work{Kind::Negate, E, Left};
      Left && !Right && hasFittingTypes(Work, F))
    return Work;
  if (!Right || In.ContainsCall(Left) == In.ContainsCall(Right))
    return std::nullopt;
  bool RestFirst = In.ContainsCall(Left);
  std::optional<PostCallOp> Found = matchOperation(E, RestFirst, F);
  if (!Found)
    return std::nullopt;
  const PostCallOp &Work = *Found;
  // An operand that is bound to a reference is read only after the call.
  bool Later = RestFirst || In.Earlier ||
               F.instantiationsOf(Work.Operand)[0].Full->isGLValue();
  if (Work.Is == Kind::Prepend && bare(Work.Operand)->isPRValue())
    Later = In.Earlier;
  if ((Work.Is == Kind::Prepend && !canReadTextFirst(Work, In)) ||
      (Later && !In.canPrecede(F.effectsOfReading(Work.Operand), Work.Rest,
                               BinaryOperator::isLogicalOp(operatorOf(E)))))
    return std::nullopt;
  return Work;
}

} // namespace clang::unrecurse
