// Finds the statement that runs after another.
#include "matchers/ast/Types.h"
#include "matchers/function/Queries.h"

namespace clang::unrecurse {

bool variesAfter(const Stmt *S, const Stmt *Next, const Function &F) {
  const SourceManager &SM = F.context().getSourceManager();
  const Stmt *Above = F.parent(S);
  while (isa<LabelStmt, SwitchCase, AttributedStmt>(Above))
    Above = F.parent(Above);
  if (F.variants().Optional.empty() || !isa<CompoundStmt>(Above))
    return false;
  SourceLocation End = SM.getExpansionRange(S->getEndLoc()).getEnd();
  SourceLocation Limit =
      SM.getExpansionLoc(Next ? Next->getBeginLoc() : Above->getEndLoc());
  return F.variants().anyIn(
      {SM.getFileOffset(End) + 1, SM.getFileOffset(Limit)});
}

const Stmt *nextInBlock(const Stmt *S, const Function &F) {
  while (isa_and_nonnull<LabelStmt, SwitchCase>(F.parent(S)))
    S = F.parent(S);
  const auto *Block = dyn_cast_or_null<CompoundStmt>(F.parent(S));
  const Stmt *const *At = Block ? llvm::find(Block->body(), S) : nullptr;
  return At && At + 1 != Block->body_end() ? At[1] : nullptr;
}

const Stmt *successorOf(const Stmt *S, const Function &F) {
  while (S != F.body()) {
    const Stmt *Next = nextInBlock(S, F);
    const Stmt *Above = F.parent(S);
    if (variesAfter(S, Next, F))
      return nullptr;
    if (Next && isa<BreakStmt>(unlabelled(Next))) {
      while (!isLoop(Above) && !isa<SwitchStmt>(Above))
        Above = F.parent(Above);
    } else if (isa_and_nonnull<NullStmt>(Next)) {
      Above = Next;
    } else if (Next) {
      return unlabelled(Next);
    } else if (!isa<CompoundStmt, IfStmt, SwitchStmt, LabelStmt, SwitchCase,
                    AttributedStmt>(Above)) {
      return nullptr;
    }
    S = Above;
  }
  return S;
}

/// Whether a recursive call may follow \p S, or be evaluated together with it.
static bool mayPrecedeCall(const Stmt *S, const Function &F) {
  for (const Stmt *Above; (Above = F.parent(S)); S = Above) {
    const auto *If = dyn_cast<IfStmt>(Above);
    if (If && (S == If->getThen() || S == If->getElse()))
      continue;
    const auto *Block = dyn_cast<CompoundStmt>(Above);
    if (Block ? std::any_of(llvm::find(Block->body(), S) + 1, Block->body_end(),
                            [&](auto *Later) { return F.containsSite(Later); })
              : F.containsSite(Above))
      return true;
  }
  return false;
}

bool isReassignedBeforeCall(const VarDecl *Var, const Function &F) {
  bool Jumps = findNode(F.body(), llvm::IsaPred<GotoStmt, LambdaExpr>);
  return findNode(F.body(), [&](const Stmt *S) {
    return reassigns(S, Var) &&
           (Jumps || !assignmentSides(S).first || mayPrecedeCall(S, F));
  });
}

/// Whether \p S gives \p Var a value and is the last statement before it is
/// returned.
static bool assignsAndReturns(const Stmt *S, const VarDecl *Var,
                              const Function &F) {
  const auto *E = dyn_cast<Expr>(S);
  auto [To, From] = assignmentSides(S);
  if (!To || variableOf(To) != Var || !isStatement(E, F))
    return false;
  const auto *Return = dyn_cast_or_null<ReturnStmt>(successorOf(S, F));
  return Return && Return->getRetValue() &&
         variableOf(withoutMove(Return->getRetValue())) == Var;
}

bool isEmptyUntilReturn(const VarDecl *Var, const Function &F) {
  if (ownedType(Var->getType()).isNull() || isa<ParmVarDecl>(Var) ||
      !Var->hasInit() || !isNullValue(Var->getInit(), F.context()))
    return false;
  bool Other = false;
  walk(F.body(), [&](const Stmt *S) {
    if (assignsAndReturns(S, Var, F)) {
      Other |= mentions(assignmentSides(S).second, Var);
      return false;
    }
    const auto *Return = dyn_cast<ReturnStmt>(S);
    Other |= isa<DeclRefExpr>(S) && variableOf(cast<Expr>(S)) == Var;
    return !Return || !Return->getRetValue() ||
           variableOf(withoutMove(Return->getRetValue())) != Var;
  });
  return !Other;
}

static bool isPairOfScalars(QualType T) {
  return stdClassName(T) == "pair" &&
         llvm::all_of(typeArguments(T),
                      [](QualType Part) { return Part->isScalarType(); });
}

const Expr *returnedBy(const Stmt *S, const Function &F) {
  if (const auto *Return = dyn_cast<ReturnStmt>(S))
    return Return->getRetValue();
  auto [To, From] = assignmentSides(S);
  const VarDecl *Var = To ? variableOf(To) : nullptr;
  if (!Var || !Var->isLocalVarDecl() || !Var->hasLocalStorage() ||
      Var->hasAttrs() || S->getBeginLoc().isMacroID() ||
      !isSameUnqualified(Var->getType(), F.decl()->getReturnType()) ||
      !assignsAndReturns(S, Var, F))
    return nullptr;
  // No destructor may see the variable, which keeps its old value.
  bool IsSeen = findNode(F.body(), [&](const Stmt *Other) {
    return isa<LambdaExpr>(Other)
               ? mentions(Other, Var)
               : reassigns(Other, Var) && !assignmentSides(Other).first &&
                     !isa<CompoundAssignOperator>(Other);
  });
  QualType T = Var->getType();
  return !IsSeen && (F.isPlain(T) || isPairOfScalars(T) ||
                     isEmptyUntilReturn(Var, F))
             ? From
             : nullptr;
}

} // namespace clang::unrecurse
