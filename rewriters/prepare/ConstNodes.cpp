// Turns `return make_shared<const Node>(..., f(...));` into
// `return make_shared<Node>(..., f(...));`. The link of a const object cannot
// be filled in later. The result still converts to an owner of a const node, so
// nobody else can tell.
#include "matchers/ast/Types.h"
#include "matchers/tails/NodeConstruction.h"
#include "rewriters/prepare/Prepare.h"

namespace clang::unrecurse {

/// Whether the type of \p E matters only for its conversion to the result.
static bool isReturned(const Expr *E, const Function &F) {
  const Stmt *Above = F.writtenParent(E);
  const auto *Choice = dyn_cast_or_null<ConditionalOperator>(Above);
  if (!Choice)
    return isa_and_nonnull<ReturnStmt>(Above) &&
           !F.decl()->getDeclaredReturnType()->getContainedAutoType();
  auto Agrees = [&](const Expr *Arm) {
    QualType T = bare(Arm)->getType();
    return T->isNullPtrType() || isSameUnqualified(T, E->getType());
  };
  return !E->isTypeDependent() && Agrees(Choice->getTrueExpr()) &&
         Agrees(Choice->getFalseExpr()) && bare(Choice->getCond()) != E &&
         isReturned(Choice, F);
}

static bool storesResultOfCall(const Expr *Factory, const Function &F) {
  for (auto [Index, Operand] : llvm::enumerate(operandsOf(Factory))) {
    const VarDecl *Holder = variableOf(withoutMove(Operand));
    const Expr *Value =
        Holder && Holder->isLocalVarDecl() ? Holder->getInit() : Operand;
    if (F.containsSite(Value) && storesInConstNode(Factory, Index, F))
      return true;
  }
  return false;
}

/// Removes the `const` that follows the `<` of \p Factory, if there is one.
static void dropConst(const CallExpr *Factory, RewriteContext &RC) {
  auto Next = [&](SourceLocation After) {
    return Lexer::findNextToken(After, RC.sources(), RC.language());
  };
  const Expr *Callee = bare(Factory->getCallee());
  if (Callee->getBeginLoc().isMacroID() || Callee->getExprLoc().isMacroID())
    return;
  const auto *Resolved = dyn_cast<DeclRefExpr>(Callee);
  std::optional<Token> Const =
      Next(Resolved ? Resolved->getLAngleLoc()
                    : cast<OverloadExpr>(Callee)->getLAngleLoc());
  if (!Const || Const->isNot(tok::raw_identifier) ||
      Const->getRawIdentifier() != "const")
    return;
  bool SpaceFollows = *RC.sources().getCharacterData(Const->getEndLoc()) == ' ';
  RC.Preparation.push_back(
      RC.editAt(Const->getLocation(), Const->getLength() + SpaceFollows, ""));
  RC.Outcome.refuse(Const->getLocation(), "the node that it makes is const",
                    "drop this const");
}

bool prepareConstNodes(const Recursion &Cycle, RewriteContext &RC) {
  if (!Cycle.isSelfContained() || RC.TU.Wanted.Forced == Form::Frames)
    return false;
  const Function &F = Cycle.functions().front();
  walk(F.body(), [&](const Stmt *S) {
    const auto *Call = dyn_cast<CallExpr>(S);
    if (Call && isFactory(Call) && isReturned(Call, F) &&
        storesResultOfCall(Call, F))
      dropConst(Call, RC);
    return !isa<LambdaExpr>(S);
  });
  return !RC.Preparation.empty();
}

} // namespace clang::unrecurse
