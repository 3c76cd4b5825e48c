// The part of Lowering that chooses further statements to lower, so that the
// passes can see what each continuation does: those that handle a result, and
// the branches that leave.
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/Lowering.h"

namespace clang::unrecurse {

/// The locals that are given the result of a call, or a value made from one.
static SmallVector<const VarDecl *, 4> holdersOfResults(const Function &F) {
  llvm::SmallSetVector<const VarDecl *, 4> Holders;
  for (const Definition &Each : definitionsIn(F))
    if (F.containsSite(Each.Value) || llvm::any_of(Holders, [&](auto *Var) {
          return mentions(Each.Value, Var);
        }))
      Holders.insert(Each.Var);
  return Holders.takeVector();
}

static bool isSimpleBranch(const Stmt *S) {
  const auto *If = dyn_cast<IfStmt>(S);
  return S->getBeginLoc().isFileID() &&
         (isa<CompoundStmt>(S) ||
          (If && !If->isConstexpr() && !If->isConsteval()));
}

/// Lowering a loop would add steps, and lowering the scope of an object with a
/// destructor would take that into a frame.
void Lowering::markIfCheap(const Stmt *S) {
  if (S->getBeginLoc().isMacroID())
    return;
  for (const Stmt *Above = F.parent(S); !isLowered(Above);
       Above = F.parent(Above))
    if (!isSimpleBranch(Above))
      return;
  auto IsCheap = [&](const VarDecl *Local) {
    bool IsPlain = Local->getType()->isReferenceType()
                       ? !extendsTemporary(F, Local)
                       : F.isPlain(Local) && !F.usesOf(Local).Escapes;
    return (IsPlain && !isa<DecompositionDecl>(Local)) || Local->isImplicit() ||
           llvm::any_of(F.sites(), [&](const CallSite &Site) {
             return mentions(F.parent(Site.Call), Local) ||
                    llvm::is_contained(localsAround(F, Site.Call), Local);
           });
  };
  if (llvm::all_of(localsAround(F, S), IsCheap))
    markLowered(S);
}

void Lowering::markContinuations() {
  SmallVector<const VarDecl *, 4> Holders = holdersOfResults(F);
  auto HandlesResult = [&](const Stmt *S) {
    return llvm::any_of(Holders, [&](auto *Var) { return mentions(S, Var); });
  };
  bool FillsHoles = P.Flow && P.Flow->fillsHoles();
  SmallVector<const Stmt *, 8> Optional;
  walk(F.body(), [&](const Stmt *S) {
    const auto *Declaration = dyn_cast<DeclStmt>(S);
    bool IsWhole = isa<Expr, DeclStmt, ReturnStmt>(S);
    if (isa<Expr>(S) && (!P.Flow || FillsHoles) && returnedBy(S, F))
      P.Tails.Final.insert(S);
    if ((P.Flow && P.Flow->declaresRole(S)) ||
        (FillsHoles && IsWhole && P.Flow->leads(S, F)))
      markLowered(S);
    else if (isa<ReturnStmt, BreakStmt, ContinueStmt>(S) || isExit(S) ||
             (IsWhole && HandlesResult(S) &&
              (Declaration || (isa<Expr>(S) && isStatement(cast<Expr>(S), F)))))
      Optional.push_back(S);
    return !IsWhole;
  });
  for (const Stmt *S : Optional)
    if (!isa<BreakStmt, ContinueStmt>(S) || isExit(S))
      markIfCheap(S);
}

} // namespace clang::unrecurse
