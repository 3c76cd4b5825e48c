#include "matchers/passes/EarlyFrees.h"
#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Parameters.h"

namespace clang::unrecurse {

/// The only parameter that changes, if each call moves it along a link.
static const ParmVarDecl *findCursor(const Function &F) {
  ParameterPlan Passes = planParameters(F, false);
  auto *Changing = llvm::find(Passes.Parameters, Passing::Assigned);
  if (Passes.ObjectChanges || Changing == Passes.Parameters.end() ||
      llvm::count(Passes.Parameters, Passing::Unchanged) + 1 !=
          std::ssize(Passes.Parameters))
    return nullptr;
  size_t Index = Changing - Passes.Parameters.begin();
  const ParmVarDecl *Node = F.decl()->getParamDecl(Index);
  auto Follows = [&](const CallSite &Site) {
    return matches(Site.Arguments[Index], arrowMember(variable(Node)),
                   F.context()) &&
           bare(Site.Arguments[Index])->getType()->isPointerType();
  };
  return Node->getType()->isPointerType() && llvm::all_of(F.sites(), Follows)
             ? Node
             : nullptr;
}

static bool looksOnlyAt(const ParmVarDecl *Node, const Function &F) {
  Effects Does = F.effectsOf(F.body());
  auto IsOwnOrGlobal = [&](const Place &Where) {
    return isa_and_nonnull<VarDecl>(Where.Name) ||
           (Where.Name && !Does.Indirect.contains(Where));
  };
  const auto *Method = dyn_cast<CXXMethodDecl>(F.decl());
  bool MayBeObject =
      Method && Method->isInstance() &&
      mayContain(Node->getType()->getPointeeType().getTypePtr(),
                 Method->getFunctionObjectParameterType().getTypePtr());
  auto IsOtherAccess = [&](const Stmt *S) {
    const auto *Member = dyn_cast<MemberExpr>(S);
    if (!Member || !isa<FieldDecl>(Member->getMemberDecl()))
      return false;
    return ownFieldOf(Member) ? MayBeObject
                              : variableOf(Member->getBase()) != Node;
  };
  return !Does.Opaque && !Does.Observable && !Does.MayThrow && !Does.MayExit &&
         Does.Writes.empty() && llvm::all_of(Does.Reads, IsOwnOrGlobal) &&
         !findNode(F.body(), IsOtherAccess);
}

/// Whether each call with a node reaches `delete node` or `free(node)`, and
/// only then changes the pointer.
static bool alwaysFrees(const ParmVarDecl *Node, const Function &F) {
  ASTContext &Ctx = F.context();
  StatementMatcher Frees = written(anyOf(
      cxxDeleteExpr(has(variable(Node))),
      callExpr(callee(functionDecl(hasName("::free"))),
               withArguments({expr(ignoringParenCasts(variable(Node)))}))));
  const Stmt *Body = F.body();
  StatementMatcher Leaves = soleStatement(returnStmt());
  StatementMatcher Rest = stmt().bind("rest");
  if (Match Wrapped(
          Body,
          soleStatement(anyOf(plainIf(nonNullTest(variable(Node)), Rest),
                              ifStmt(hasCondition(nullTest(variable(Node))),
                                     hasThen(Leaves), hasElse(Rest)))),
          Ctx);
      Wrapped)
    Body = Wrapped.get<Stmt>("rest");
  for (const Stmt *S : Body->children()) {
    if (matches(S, Frees, Ctx))
      return isa<CompoundStmt>(Body);
    if (!matches(S, plainIf(nullTest(variable(Node)), Leaves), Ctx) &&
        (findNode(S, llvm::IsaPred<ReturnStmt>) || isReassigned(Node, S)))
      return false;
  }
  return false;
}

const ParmVarDecl *findNodeToFreeEarly(const Function &F) {
  if (F.decl()->isDependentContext() || !F.variants().Optional.empty() ||
      !F.decl()->getReturnType()->isVoidType())
    return nullptr;
  const ParmVarDecl *Node = findCursor(F);
  // A local could keep a pointer into the node.
  return Node && !findNode(F.body(), llvm::IsaPred<DeclStmt>) &&
                 looksOnlyAt(Node, F) && alwaysFrees(Node, F)
             ? Node
             : nullptr;
}

} // namespace clang::unrecurse
