#include "matchers/structures/FinishedCell.h"
#include "matchers/ast/Types.h"
#include "matchers/passes/Liveness.h"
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
    bool MayLeave = false;
    forEachOp(Block{Each},
              [&](const Op &Part) { MayLeave |= Part.isTerminator(); });
    if (MayLeave && !Each.isTerminator())
      return nullptr;
    if (!Each.Arms.empty() || (Each.Target && Each.Target->Decl &&
                               Each.Target->Decl->isStaticLocal()))
      continue;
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

/// The only call of \p P, if its continuation only returns. Null otherwise.
static const Op *soleCallOf(const Plan &P) {
  const Op *Call = nullptr;
  unsigned Calls = 0;
  bool Repeats = false;
  for (const Step &Each : P.Steps)
    forEachOp(Each.Ops, [&](const Op &Single) {
      Calls += Single.Is == Op::Kind::Call;
      Call = Single.Is == Op::Kind::Call ? &Single : Call;
      Repeats |= Single.Is == Op::Kind::Jump || Single.Is == Op::Kind::Exit ||
                 (Single.Is == Op::Kind::TailCall && &Each != &P.Steps.front());
    });
  return Calls == 1 && !Repeats && P.Steps.size() == 2 && !P.Loops.empty() &&
                 Call->Next == &P.Steps.back() &&
                 !hasOp(Call->Next->Ops, Op::Kind::Call)
             ? Call
             : nullptr;
}

/// The link of \p Node that \p Single assigns a new value to, or null.
static const FieldDecl *linkAssignedBy(const Op &Single, const VarDecl *Node) {
  const Stmt *S = Single.Is == Op::Kind::Evaluate ? Single.Operand.E
                  : Single.Statements.size() == 1 ? Single.Statements[0]
                                                  : nullptr;
  auto [To, From] = S ? assignmentSides(S) : std::pair<Expr *, Expr *>();
  const auto *Member = dyn_cast_or_null<MemberExpr>(bare(To));
  if (!Member || variableOf(Member->getBase()) != Node ||
      mentions(From, Node) ||
      !Node->getASTContext().hasSameType(Member->getType(), Node->getType()))
    return nullptr;
  const auto *Link = dyn_cast<FieldDecl>(Member->getMemberDecl());
  return Link && !Link->getParent()->isUnion() ? Link : nullptr;
}

/// Whether \p Single does more with \p Node than hand it to `free`.
static bool mayReadNode(const Op &Single, const Variable &Node, const Plan &P) {
  auto OnlyFrees = [&](const Stmt *S) {
    const FunctionDecl *Callee = calleeOf(S);
    return !mentions(S, Node.Decl) ||
           (Callee && Callee->isExternC() && nameOf(Callee) == "free" &&
            variableOf(cast<CallExpr>(S)->getArg(0)->IgnoreParenCasts()));
  };
  bool Reads = false;
  forEachOp(Block{Single}, [&](const Op &Each) {
    Reads |= usesOf(Each, P).contains(&Node) &&
             (Each.Is != Op::Kind::Source ||
              !llvm::all_of(Each.Statements, OnlyFrees));
  });
  return Reads;
}

const FieldDecl *findLinkToHoldFrame(const Plan &P) {
  const Function &F = P.F;
  const Op *Call = soleCallOf(P);
  auto IsSpilled = [](const Variable &V) { return V.Spilled; };
  if (!Call || llvm::count_if(P.Vars, IsSpilled) != 1 || F.unit().LimitsDepth ||
      F.decl()->isDependentContext() || !F.variants().Optional.empty())
    return nullptr;
  const Variable &Node = *llvm::find_if(P.Vars, IsSpilled);
  if (Node.From != Variable::Origin::Local || Node.Type.isNull() ||
      !Node.Type->isPointerType() ||
      Node.Storage != Variable::StorageKind::Value ||
      !F.unit().Uses.privateAllocationOf(Node.Decl, F.decl()) ||
      mentions(Call->Site->Call, Node.Decl))
    return nullptr;
  // Any other local pointer might be a copy of it.
  for (const Definition &Each : definitionsIn(F))
    if (Each.Var != Node.Decl && !Each.IsReturned &&
        mentions(Each.Value, Node.Decl))
      return nullptr;
  for (const Op &Each : Call->Next->Ops) {
    if (const FieldDecl *Link = linkAssignedBy(Each, Node.Decl))
      return Link;
    if (mayReadNode(Each, Node, P))
      break;
  }
  return nullptr;
}

const CXXNewExpr *findNodeToHoldFrame(const Plan &P,
                                      const Effects &CalleeEffects) {
  const Function &F = P.F;
  auto Moves = [](const Variable &V) { return V.Spilled && V.Moves; };
  if (!soleCallOf(P) || llvm::any_of(P.Vars, Moves) || CalleeEffects.MayThrow ||
      F.unit().LimitsDepth || F.isConstexpr() ||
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
