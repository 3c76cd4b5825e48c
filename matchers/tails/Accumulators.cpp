#include "matchers/tails/Accumulators.h"
#include "matchers/ast/Types.h"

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

namespace {

struct Operation {
  BinaryOperatorKind Operator = BO_Comma;
  const Expr *Left = nullptr;
  const Expr *Right = nullptr;
};

} // namespace

static Operation operationOf(const Expr *E) {
  if (const auto *Update = dyn_cast<CompoundAssignOperator>(E);
      Update && variableOf(Update->getLHS()))
    return {BinaryOperator::getOpForCompoundAssignment(Update->getOpcode()),
            Update->getLHS(), Update->getRHS()};
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return {Binary->getOpcode(), Binary->getLHS(), Binary->getRHS()};
  const auto *Invocation = dyn_cast<CallExpr>(E);
  if (!Invocation || Invocation->getNumArgs() != 2)
    return {};
  Operation Found{BO_Comma, Invocation->getArg(0), Invocation->getArg(1)};
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E);
      Operator && Operator->isInfixBinaryOp())
    Found.Operator =
        BinaryOperator::getOverloadedOpcode(Operator->getOperator());
  return Found;
}

static bool isString(QualType T) { return stdClassName(T) == "basic_string"; }

/// Only the library's concatenation is known to be associative. Its result has
/// the allocator of an operand, which a new string does not know of.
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

std::optional<PostCallOp> matchAccumulator(const Expr *E,
                                           const CallContext &In) {
  const Function &F = In.F;
  if (const auto *Unary = dyn_cast<UnaryOperator>(E)) {
    PostCallOp Work{Kind::Negate, E, Unary->getSubExpr()};
    if (Unary->getOpcode() == UO_Minus && hasFittingTypes(Work, F))
      return Work;
  }
  auto [Operator, Left, Right] = operationOf(E);
  if (!Left || In.Leads(Left) == In.Leads(Right))
    return std::nullopt;
  bool RestFirst = In.Leads(Left);
  if (isa<CompoundAssignOperator>(E) && !RestFirst)
    return std::nullopt;
  std::optional<Kind> Is = kindOf(Operator, RestFirst);
  if (StringRef Name = stdCallee(E); Name == "min" || Name == "max")
    Is = Name == "min" ? Kind::Min : Kind::Max;
  if (isString(F.decl()->getReturnType()))
    Is = Is == Kind::Add && !RestFirst ? std::optional(Kind::Prepend)
                                       : std::nullopt;
  if (!Is || !hasKnownOperator(E, F))
    return std::nullopt;
  PostCallOp Work{*Is, E, RestFirst ? Left : Right, RestFirst ? Right : Left};
  // An operand that is bound to a reference is read only after the call.
  bool Later = RestFirst || In.Earlier ||
               F.instantiationsOf(Work.Operand)[0].Full->isGLValue();
  if (*Is == Kind::Prepend && bare(Work.Operand)->isPRValue())
    Later = In.Earlier;
  if (!hasFittingTypes(Work, F) ||
      (*Is == Kind::Prepend && !canReadTextFirst(Work, In)) ||
      (Later && !In.canPrecede(F.effectsOfReading(Work.Operand), Work.Rest,
                               BinaryOperator::isLogicalOp(Operator))))
    return std::nullopt;
  return Work;
}

} // namespace clang::unrecurse
