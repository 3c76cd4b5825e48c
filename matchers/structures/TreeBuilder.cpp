#include "matchers/structures/TreeBuilder.h"
#include "matchers/ast/Types.h"
#include "matchers/function/CallMatchers.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Parameters.h"
#include "matchers/function/Queries.h"
#include "matchers/tails/NodeConstruction.h"
#include "matchers/tails/PostCallOp.h"

namespace clang::unrecurse {

/// A call, or a choice between such values and ones without a call.
static bool onlyForwardsCalls(const Expr *E, const Function &F) {
  E = bare(E);
  if (const CallSite *Site = F.siteAt(E))
    return !keepsTemporaries(F, *Site) &&
           llvm::none_of(Site->Arguments, [&](const Expr *Each) {
             return F.containsSite(Each);
           });
  const auto *Choice = dyn_cast<ConditionalOperator>(E);
  if (!Choice)
    return !F.containsSite(E);
  return !F.containsSite(Choice->getCond()) &&
         onlyForwardsCalls(Choice->getTrueExpr(), F) &&
         onlyForwardsCalls(Choice->getFalseExpr(), F);
}

/// The statements with a recursive call that stand just before \p Return.
static ArrayRef<const Stmt *> callsBefore(const ReturnStmt *Return,
                                          const Function &F) {
  const auto *Block = dyn_cast<CompoundStmt>(F.parent(Return));
  if (!Block)
    return {};
  const Stmt *const *End = llvm::find(Block->body(), Return);
  const Stmt *const *Begin = End;
  while (Begin != Block->body_begin() && F.containsSite(Begin[-1]))
    --Begin;
  return {Begin, End};
}

/// `node->left = f(...); node->right = f(...); return node;`
static std::optional<TreeBuilder> matchAssignments(const ReturnStmt *Return,
                                                   const Function &F) {
  TreeBuilder Tree;
  Tree.Node = Return->getRetValue();
  for (const Stmt *S : callsBefore(Return, F)) {
    std::optional<PostCallOp> Work = matchLink(S, Return->getRetValue(), F);
    if (!Work || !isPrivateNode(*Work, F) ||
        mentions(Work->Rest, variableOf(Work->Operand)))
      return std::nullopt;
    Tree.Branches.push_back({Work->Link, Work->Rest, Work->Rest});
  }
  return Tree;
}

/// The arm of the choice \p E that has the calls.
static const Expr *armWithCalls(const Expr *E, const Function &F) {
  auto Arm = expr().bind("arm");
  auto Choice = conditionalOperator(
      anyOf(hasTrueExpression(expr(hasRecursiveCall(F), Arm)),
            hasFalseExpression(Arm)));
  Match Found(E, written(Choice), F.context());
  return Found ? armWithCalls(Found.get<Expr>("arm"), F) : bare(E);
}

/// `return new Tree{k, f(...), f(...)};`, where variables may hold the results.
static std::optional<TreeBuilder> matchConstruction(const ReturnStmt *Return,
                                                    const Function &F) {
  TreeBuilder Tree;
  llvm::SmallDenseMap<const VarDecl *, const Expr *> Held;
  for (const Stmt *S : callsBefore(Return, F)) {
    if (!declaresOnlyAutomatics(S))
      return std::nullopt;
    const auto *Declaration = cast<DeclStmt>(S);
    for (const Decl *D : Declaration->decls()) {
      const auto *Var = cast<VarDecl>(D);
      if (!Var->hasInit() || countMentions(F.body(), Var) != 1)
        return std::nullopt;
      Held[Var] = Var->getInit();
    }
    Tree.Dropped.push_back(Declaration);
  }
  Tree.Node = Held.empty() ? armWithCalls(Return->getRetValue(), F)
                           : bare(Return->getRetValue());
  for (auto [Index, Operand] :
       llvm::enumerate(operandsOf(constructionOf(Tree.Node)))) {
    const Expr *Value = Held.lookup_or(variableOf(Operand), Operand);
    if (Value == Operand && !F.containsSite(Value))
      continue;
    Held.erase(variableOf(Operand));
    std::optional<Store> Stored = storeOf(Tree.Node, Index, F);
    if (!Stored ||
        !isSameUnqualified(Stored->Node,
                           linkedType(F.instances().back()->getReturnType())))
      return std::nullopt;
    Tree.Branches.push_back({Stored->Link, Value, Operand});
  }
  return Held.empty() ? std::optional(Tree) : std::nullopt;
}

static bool hasAllCalls(const TreeBuilder &Tree, const Function &F) {
  unsigned Calls = 0;
  llvm::SmallPtrSet<const FieldDecl *, 4> Links;
  for (const TreeBuilder::Branch &Each : Tree.Branches) {
    if (!onlyForwardsCalls(Each.Value, F) || !Links.insert(Each.Link).second)
      return false;
    Calls += countNodes(Each.Value, [&](const Stmt *S) {
      const auto *E = dyn_cast<Expr>(S);
      return E && E == bare(E) && F.siteAt(E);
    });
  }
  return Links.size() > 1 && Calls == F.sites().size();
}

/// Whether a \p T survives being stored in a pointer to \p Node.
static bool fitsInLink(QualType T, QualType Node, const ASTContext &Ctx) {
  if (T->isBuiltinType() && T->isIntegerType())
    return Ctx.getTypeSize(T) <= Ctx.getTypeSize(Ctx.VoidPtrTy) &&
           !T->isBooleanType();
  if (!T->isPointerType())
    return false;
  QualType Pointee = T->getPointeeType();
  return isSameUnqualified(Pointee, Node) ||
         (Pointee->isRecordType() && !Pointee->isIncompleteType() &&
          !Pointee.isVolatileQualified() &&
          Ctx.getTypeAlign(Pointee) >= Ctx.getTypeAlign(Node));
}

static bool findKept(TreeBuilder &Tree, const Function &F) {
  ParameterPlan Passes = planParameters(F, false);
  SmallVector<const VarDecl *, 8> Changing = localsAround(F, Tree.Node);
  for (auto [Parameter, How] :
       llvm::zip(F.decl()->parameters(), Passes.Parameters))
    if (How != Passing::Unchanged)
      Changing.push_back(Parameter);
  for (const VarDecl *Var : Changing) {
    if (!F.isPlain(Var) || F.usesOf(Var).Escapes || isa<DecompositionDecl>(Var))
      return false;
    if (llvm::any_of(Tree.Branches, [&](const auto &Each) {
          return mentions(Each.Value, Var);
        }))
      Tree.Kept.push_back(Var);
  }
  return !Passes.ObjectChanges && Tree.Kept.size() < Tree.Branches.size() &&
         llvm::all_of(
             Tree.Kept,
             [&](const VarDecl *Var) {
               return llvm::all_of(
                   F.instantiationsOf(Var),
                   [&](const Function::InstantiatedVar &Each) {
                     return fitsInLink(
                         Each.first->getType(),
                         Each.second->getReturnType()->getPointeeType(),
                         F.context());
                   });
             });
}

/// Whether the nodes may be finished in any order. The values of the branches
/// are evaluated late, so nothing may change a variable meanwhile, and a static
/// variable would tell the calls apart.
static bool isOrderless(const TreeBuilder &Tree, const Function &F) {
  BuilderEffects Does = effectsOfBuilding(F);
  return Does.Rest.isQuiet() && Does.commutes() &&
         F.effectsOf(Tree.Node).LocalWrites.empty() &&
         llvm::all_of(Tree.Branches,
                      [&](const TreeBuilder::Branch &Each) {
                        return F.effectsOf(Each.Value).LocalWrites.empty();
                      }) &&
         !findNode(F.body(), [](const Stmt *S) {
           return isa<PredefinedExpr, LambdaExpr>(S) ||
                  (isa<DeclStmt>(S) && !declaresOnlyAutomatics(S));
         });
}

std::optional<TreeBuilder> matchTreeBuilder(const Function &F) {
  QualType Result = F.decl()->getReturnType();
  if (F.sites().size() < 2 || !F.isInstantiated() || F.isLambda() ||
      F.isConstexpr() || F.unit().LimitsDepth ||
      !F.instances()[0]->getReturnType()->isPointerType() ||
      F.instances()[0]->getReturnType()->getPointeeType().hasQualifiers() ||
      Result->getContainedAutoType() || (F.isOpen() && !F.trustsInstances()))
    return std::nullopt;
  std::optional<TreeBuilder> Found;
  walk(F.body(), [&](const Stmt *S) {
    const auto *Return = dyn_cast<ReturnStmt>(S);
    if (Return && Return->getRetValue() && !Found) {
      Found = variableOf(Return->getRetValue()) ? matchAssignments(Return, F)
                                                : matchConstruction(Return, F);
      if (Found && !hasAllCalls(*Found, F))
        Found.reset();
    }
    return !isa<Expr>(S);
  });
  return Found && findKept(*Found, F) && isOrderless(*Found, F) ? Found
                                                                : std::nullopt;
}

} // namespace clang::unrecurse
