// Recognises a node that is constructed around a recursive call, and only
// stores its result. The link that takes the result is the hole.
//
//   return new Cell{x, f(rest)};   ->   *hole = new Cell{x, nullptr};
//                                       hole = &(*hole)->tail;
//
// Right if the construction neither looks at that value nor does anything that
// the call could notice.
#include "matchers/ast/Types.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/tails/NodeConstruction.h"
#include "matchers/tails/PostCallOp.h"

namespace clang::unrecurse {

Effects effectsOfTaking(const Expr *Operand, const Function &F) {
  Effects Taking = F.effectsOfReading(Operand);
  if (const Expr *Given = F.instantiationsOf(Operand)[0].Full;
      Given->isXValue() && !isTemporary(Given) && !F.isPlain(Operand)) {
    Taking.Writes.insert(Taking.Reads.begin(), Taking.Reads.end());
    Taking.LocalWrites = Taking.LocalReads;
  }
  return Taking;
}

/// What the source does after the call to the operands other than the hole.
static Effects laterOperands(ArrayRef<const Expr *> Operands, size_t Hole,
                             const CallContext &In) {
  Effects Later;
  for (auto [Index, Operand] : llvm::enumerate(Operands))
    if (Index != Hole && (Index > Hole || In.Earlier ||
                          In.F.instantiationsOf(Operand)[0].Full->isGLValue()))
      Later |= effectsOfTaking(Operand, In.F);
  return Later;
}

std::optional<PostCallOp> matchHole(const Expr *E, const CallContext &In) {
  const Function &F = In.F;
  if (!F.isInstantiated() ||
      linkedType(linkTypeOf(F.instances()[0])).isNull() ||
      (E->isInstantiationDependent() && !F.trustsInstances()))
    return std::nullopt;
  SmallVector<const Expr *, 4> Operands = operandsOf(constructionOf(E));
  if (llvm::count_if(Operands, In.ContainsCall) != 1)
    return std::nullopt;
  size_t Hole = llvm::find_if(Operands, In.ContainsCall) - Operands.begin();
  Effects Moved = laterOperands(Operands, Hole, In);
  std::optional<Store> Stored = storeOf(E, Hole, F);
  if (!Stored)
    return matchFunctionHole(E, Hole, Moved, In);
  Moved |= Stored->Work;
  // Where the call is an operand, the source allocates before it too.
  if (In.Earlier)
    Moved |= Stored->Allocating;
  if (!In.canPrecede(Moved, Operands[Hole]))
    return std::nullopt;
  return PostCallOp{PostCallOp::Kind::Fill, E,
                    Operands[Hole],         nullptr,
                    Stored->Link,           Stored->Node};
}

bool isUndoneByDelete(const Expr *E, const Function &F) {
  return llvm::all_of(F.instantiationsOf(E), [&](const InstantiatedExpr &Each) {
    const auto *New = dyn_cast<CXXNewExpr>(constructionOf(Each.Bare));
    if (!New || !isSameUnqualified(New->getAllocatedType(),
                                   linkedType(Each.In->getReturnType())))
      return false;
    // The source frees the nodes in the other order.
    if (const FunctionDecl *Delete = New->getOperatorDelete();
        Delete && !Delete->isReplaceableGlobalAllocationFunction() &&
        F.unit().Effects.ofCalling(Delete).Observable)
      return false;
    const CXXDestructorDecl *Destructor = destructorOf(New->getAllocatedType());
    return !Destructor ||
           (!Destructor->isUserProvided() &&
            Destructor->getAccess() == AS_public &&
            F.unit().Effects.hasPureDestructor(New->getAllocatedType()));
  });
}

} // namespace clang::unrecurse
