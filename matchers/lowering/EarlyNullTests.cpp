// Half of the calls in a walk over a binary tree only reach its null test.
// Making that test before the call saves their frames.
//
//   left = height(t->left);     ->    left = t->left ? height(t->left) : 0;
//
// This is valid if the function begins by returning a constant for a null
// pointer, and the arguments have no side effects.
#include "matchers/ast/Matchers.h"
#include "matchers/lowering/Passes.h"

namespace clang::unrecurse {

namespace {

struct BaseCase {
  const ParmVarDecl *Pointer;
  /// Null for a function without a result.
  const Expr *Result;
};

} // namespace

static bool isLiteral(const Expr *E, ASTContext &Ctx) {
  const auto *Sign = dyn_cast<UnaryOperator>(bare(E));
  return isa<IntegerLiteral, CXXBoolLiteralExpr>(
             bare(Sign && Sign->isArithmeticOp() ? Sign->getSubExpr() : E)) ||
         (E->getType()->isPointerType() && isNullValue(E, Ctx));
}

/// The test of a parameter for null with which \p F begins.
static std::optional<BaseCase> findBaseCase(const Function &F) {
  auto Pointer = variable(parmVarDecl().bind("pointer"));
  auto Result = expr().bind("result");
  auto Return = soleStatement(returnStmt(optionally(hasReturnValue(Result))));
  auto EarlyReturn = ifStmt(unless(hasInitStatement(anything())),
                            hasCondition(nullTest(Pointer)), hasThen(Return));
  auto Choice = conditionalOperator(anyOf(
      allOf(hasCondition(nullTest(Pointer)), hasTrueExpression(Result)),
      allOf(hasCondition(nonNullTest(Pointer)), hasFalseExpression(Result))));
  StatementMatcher Shape =
      anyOf(EarlyReturn, returnStmt(hasReturnValue(written(Choice))));
  if (F.body()->size() == 1)
    Shape = anyOf(Shape, plainIf(nonNullTest(Pointer), anything()));
  Match Found(F.body()->body_front(), Shape, F.context());
  const auto *Tested = Found.get<ParmVarDecl>("pointer");
  if (!Tested || Tested->getDeclContext() != F.decl())
    return std::nullopt;
  return BaseCase{Tested, Found.get<Expr>("result")};
}

/// Whether a condition around the call already mentions \p Link.
static bool isTested(const MemberExpr *Link, const Function &F) {
  for (const Stmt *S = Link; S; S = F.parent(S)) {
    const auto *If = dyn_cast<IfStmt>(S);
    const auto *Choice = dyn_cast<ConditionalOperator>(S);
    if ((If || Choice) && countMentions(If ? If->getCond() : Choice->getCond(),
                                        Link->getMemberDecl()))
      return true;
  }
  return false;
}

static bool canSkip(const Op &Call, const BaseCase &Base, const Plan &P) {
  const Expr *Given = Call.Arguments[Base.Pointer->getFunctionScopeIndex()].E;
  const auto *Link = Given ? dyn_cast<MemberExpr>(bare(Given)) : nullptr;
  return Link && Link->getType()->isPointerType() &&
         Link->getExprLoc().isFileID() && !P.Object && !isTested(Link, P.F) &&
         llvm::all_of(Call.Arguments, [&](const Value &Each) {
           return Each.E && P.F.parent(Each.E) &&
                  P.F.effectsOf(Each.E).isPure();
         });
}

static void addEarlyNullTests(Block &Ops, const BaseCase &Base, const Plan &P) {
  for (Op &Each : Ops)
    for (Op::Arm &Arm : Each.Arms)
      addEarlyNullTests(Arm.Ops, Base, P);
  if (Ops.empty() || Ops.back().Is != Op::Kind::Call ||
      !canSkip(Ops.back(), Base, P))
    return;
  Op &Call = Ops.back();
  Op If{Op::Kind::If, Call.Anchor,
        Call.Arguments[Base.Pointer->getFunctionScopeIndex()]};
  If.Arms.resize(2);
  If.then().splice(If.then().end(), Ops, std::prev(Ops.end()));
  Ops.push_back(std::move(If));
  if (Call.Target)
    Ops.push_back({Op::Kind::SetResult, nullptr, Value::of(Base.Result)});
  Ops.push_back({.Is = Op::Kind::Jump, .Next = Call.Next});
}

void addEarlyNullTests(Plan &P, Verdict &) {
  const Function &F = P.F;
  // The default aims at short output, and the support header at speed.
  if (P.RunBy != Runner::Own || !F.unit().HasSupportHeader)
    return;
  std::optional<BaseCase> Base = findBaseCase(F);
  if (!Base || F.sites().size() < P.Tails.Calls.size() + 2 ||
      F.unit().LimitsDepth || !P.Text.directives().empty() ||
      !F.holdsForResult([&](QualType T) {
        return Base->Result
                   ? T->isScalarType() && isLiteral(Base->Result, F.context())
                   : T->isVoidType();
      }))
    return;
  for (Step &Each : P.Steps)
    addEarlyNullTests(Each.Ops, *Base, P);
}

} // namespace clang::unrecurse
