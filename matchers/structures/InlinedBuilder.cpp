#include "matchers/structures/InlinedBuilder.h"
#include "matchers/passes/Planning.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

/// Whether the loop only fills holes with new nodes, and need not free them
/// after an exception.
static bool onlyMakesNodes(const Plan &P) {
  return P.F.decl()->getReturnType()->isPointerType() &&
         !P.Tails.FreesOnThrow &&
         llvm::all_of(P.Tails.Work, [](const auto &Each) {
           return Each.second.Is == PostCallOp::Kind::Fill;
         });
}

static bool isPlainNonMember(const FunctionDecl *F) {
  return F->getLexicalDeclContext()->getRedeclContext()->isFileContext() &&
         !isa<CXXMethodDecl>(F) && !F->isTemplated() &&
         !F->isTemplateInstantiation();
}

static bool standsAbove(const FunctionDecl *Builder,
                        const FunctionDecl *Caller) {
  const SourceManager &SM = Caller->getASTContext().getSourceManager();
  return isPlainNonMember(Builder) && isPlainNonMember(Caller) &&
         Builder->getDeclContext()->getRedeclContext()->Equals(
             Caller->getDeclContext()->getRedeclContext()) &&
         SM.isWrittenInSameFile(Builder->getEndLoc(), Caller->getEndLoc()) &&
         Builder->getEndLoc() < Caller->getEndLoc();
}

/// Whether \p Builder may be left unused, since all its callers are rewritten.
static bool mayLoseAllCallers(const FunctionDecl *Builder,
                              const Unit &TheUnit) {
  if (Builder->isExternallyVisible())
    return false;
  size_t Calls = 0;
  for (const Group &Each : TheUnit.Groups)
    for (const FunctionDecl *Member : Each.Patterns)
      Calls += countNodes(Member->getBody(), [&](const Stmt *S) {
        const auto *Name = dyn_cast<DeclRefExpr>(S);
        return Name && declaresSameEntity(Name->getDecl(), Builder);
      });
  return TheUnit.Fuses || mayBecomeUnused(Builder, Calls, TheUnit.Code);
}

/// Whether each parameter can become a local with the argument as its value.
static bool hasPlainArguments(const InlinedBuilder &Found, const Function &F) {
  return llvm::all_of(
      Found.Loop->F.decl()->parameters(), [&](const ParmVarDecl *Each) {
        const Expr *Given = Found.Call->getArg(Each->getFunctionScopeIndex());
        return Each == Found.End ||
               (!nameOf(Each).empty() && Each->getType()->isScalarType() &&
                !isa<CXXDefaultArgExpr>(Given) && !F.containsSite(Given) &&
                F.effectsOf(Given).isPure() &&
                !findNode(Given,
                          llvm::IsaPred<MaterializeTemporaryExpr,
                                        CXXBindTemporaryExpr, InitListExpr>));
      });
}

/// The body would do the same as a part of another function.
static bool hasPlainBody(const Plan &Loop) {
  const FunctionDecl *Builder = Loop.F.decl();
  const auto *Type = Builder->getType()->getAs<FunctionProtoType>();
  return Type && !Type->hasExceptionSpec() && !Builder->hasAttrs() &&
         Loop.Hoisted.empty() && Loop.Tails.Bases.size() == 1 &&
         !findNode(Loop.F.body(), [](const Stmt *S) {
           return isa<LambdaExpr>(S) ||
                  (isa<DeclStmt>(S) && !declaresOnlyAutomatics(S));
         });
}

std::optional<InlinedBuilder> findInlinedBuilder(const PostCallOp &Chain,
                                                 const Plan &Caller) {
  Unit &TheUnit = Caller.F.unit();
  const auto *Call = dyn_cast<CallExpr>(Chain.Whole);
  const FunctionDecl *Builder = calleeOf(Call);
  const Group *Own =
      Builder ? TheUnit.GroupOf.lookup(Builder->getDefinition()) : nullptr;
  if (!Chain.IsChain || !Own || TheUnit.LimitsDepth ||
      Call->getBeginLoc().isMacroID() || !onlyMakesNodes(Caller) ||
      !standsAbove(Own->Patterns[0], Caller.F.decl()) ||
      mayLoseAllCallers(Own->Patterns[0], TheUnit))
    return std::nullopt;
  llvm::SaveAndRestore Nested(TheUnit.InCallee, true);
  Verdict Outcome;
  InlinedBuilder Found{std::make_unique<Recursion>(*Own, TheUnit, Outcome),
                       nullptr, Call, nullptr};
  Found.Loop = planLoop(*Found.Cycle, Outcome);
  if (!Found.Loop || Outcome.refused() || !onlyMakesNodes(*Found.Loop) ||
      !hasPlainBody(*Found.Loop))
    return std::nullopt;
  Found.End =
      dyn_cast_or_null<ParmVarDecl>(variableOf(Found.Loop->Tails.Bases[0]));
  if (!Found.End || !hasPlainArguments(Found, Caller.F))
    return std::nullopt;
  return Found;
}

} // namespace clang::unrecurse
