#include "matchers/structures/FinishedCell.h"
#include "matchers/ast/Types.h"
#include "clang/Basic/TargetInfo.h"

namespace clang::unrecurse {

static bool isPlainNew(const CXXNewExpr *New, const Function &F) {
  QualType Node = linkedType(F.instances()[0]->getReturnType());
  const FunctionDecl *Allocator = New->getOperatorNew();
  return Allocator && Allocator->isReplaceableGlobalAllocationFunction() &&
         !Node.isNull() && isSameUnqualified(New->getAllocatedType(), Node) &&
         !New->isArray() && !New->getNumPlacementArgs() &&
         !New->isGlobalNew() && New->getBeginLoc().isFileID() &&
         F.context().getTypeAlign(Node) <=
             F.context().getTargetInfo().getNewAlign();
}

/// The first such `new` that is evaluated just once whenever \p Root is.
static const CXXNewExpr *certainNewIn(const Stmt *Root, const Plan &P) {
  const CXXNewExpr *Found = nullptr;
  walkEvaluated(Root, [&](const Stmt *S) {
    const auto *E = dyn_cast<Expr>(S);
    if (E && S != Root && P.Evaluated.contains(E))
      return false;
    if (const auto *New = dyn_cast<CXXNewExpr>(S);
        New && !Found && isPlainNew(New, P.F))
      Found = New;
    return !Found && (E || declaresOnlyAutomatics(S)) && !isShortCircuit(S) &&
           !isa<StmtExpr, CXXDefaultArgExpr, CXXDefaultInitExpr, CXXNewExpr>(S);
  });
  return Found;
}

static const CXXNewExpr *certainNewIn(const Block &Ops, const Plan &P) {
  for (const Op &Each : Ops) {
    if (Each.Is == Op::Kind::Scope)
      return certainNewIn(Each.then(), P);
    if (!Each.Arms.empty() || !Each.Exits.empty())
      return nullptr;
    SmallVector<const Stmt *, 4> Roots(Each.Statements.begin(),
                                       Each.Statements.end());
    if (Each.Operand.E)
      Roots.push_back(Each.Operand.E);
    for (const Stmt *Root : Roots)
      if (const CXXNewExpr *New = certainNewIn(Root, P))
        return New;
  }
  return nullptr;
}

/// In bits, with a link to the frame below. None if a type is unknown.
static std::optional<uint64_t> sizeOfFrame(const Plan &P) {
  const ASTContext &Ctx = P.F.context();
  TypeInfo Link = Ctx.getTypeInfo(Ctx.VoidPtrTy);
  uint64_t Size = Link.Width;
  for (const Variable &V : P.Vars) {
    if (!V.Spilled)
      continue;
    bool IsAddress =
        V.Storage == Variable::StorageKind::Pointer || &V == P.Object;
    if (!IsAddress && V.Type.isNull())
      return std::nullopt;
    TypeInfo Field = IsAddress ? Link : Ctx.getTypeInfo(V.Type);
    if (Field.Align > Link.Align)
      return std::nullopt;
    Size = llvm::alignTo(Size, Field.Align) + Field.Width;
  }
  return llvm::alignTo(Size, Link.Align);
}

const CXXNewExpr *findNodeToHoldFrame(const Plan &P,
                                      const Effects &CalleeEffects) {
  const Function &F = P.F;
  if (CalleeEffects.MayThrow || F.unit().LimitsDepth || F.isConstexpr() ||
      F.decl()->isDependentContext() || !P.Text.directives().empty() ||
      findNode(F.body(), llvm::IsaPred<LabelStmt>))
    return nullptr;
  const CXXNewExpr *New = certainNewIn(P.Steps.back().Ops, P);
  std::optional<uint64_t> Size = New ? sizeOfFrame(P) : std::nullopt;
  return Size && *Size <= F.context().getTypeSize(New->getAllocatedType())
             ? New
             : nullptr;
}

} // namespace clang::unrecurse
