#include "matchers/effects/TemporaryNodes.h"
#include "matchers/ast/Types.h"

namespace clang::unrecurse {

/// A class may hold itself in a container, so members are followed only this
/// far.
static constexpr unsigned MaxNesting = 6;

/// The type that \p Allocation names; null if it is no plain allocation.
static QualType allocatedType(const Expr *Allocation) {
  if (const auto *New = dyn_cast<CXXNewExpr>(Allocation))
    return New->hasInitializer() && !New->isArray() ? New->getAllocatedType()
                                                    : QualType();
  if (!isFactory(Allocation))
    return {};
  ArrayRef<TemplateArgumentLoc> Named =
      explicitTemplateArguments(bare(cast<CallExpr>(Allocation)->getCallee()));
  return !Named.empty() &&
                 Named[0].getArgument().getKind() == TemplateArgument::Type
             ? Named[0].getArgument().getAsType()
             : QualType();
}

/// What initializes \p E, if that is written as `T{...}` or `T(...)`.
static const Expr *initializerOfTemporary(const Expr *E, QualType T) {
  E = bare(E);
  if (!isa<CXXFunctionalCastExpr, CXXTemporaryObjectExpr,
           CXXUnresolvedConstructExpr>(E) ||
      !isSameUnqualified(E->getType(), T))
    return nullptr;
  if (const auto *Cast = dyn_cast<CXXFunctionalCastExpr>(E))
    return Cast->getSubExpr()->IgnoreImplicit();
  const auto *Unresolved = dyn_cast<CXXUnresolvedConstructExpr>(E);
  return Unresolved && Unresolved->isListInitialization()
             ? Unresolved->getArg(0)
             : E;
}

const Expr *temporaryNodeIn(const Expr *Allocation) {
  QualType Node = allocatedType(Allocation);
  if (Node.isNull())
    return nullptr;
  const Expr *Taker = Allocation;
  if (const auto *New = dyn_cast<CXXNewExpr>(Allocation)) {
    Taker = New->getInitializer()->IgnoreImplicit();
    // The move may be elided, and then leaves no node.
    if (const Expr *Found = initializerOfTemporary(Taker, Node))
      return Found;
  }
  SmallVector<const Expr *, 4> Arguments = writtenArguments(Taker);
  return Arguments.size() == 1 ? initializerOfTemporary(Arguments[0], Node)
                               : nullptr;
}

static bool mayRunWhenMoved(const Decl *Member) {
  const FunctionDecl *F = Member->getAsFunction();
  const auto *Constructor = dyn_cast_or_null<CXXConstructorDecl>(F);
  if (Constructor && isa<FunctionTemplateDecl>(Member))
    return Constructor->getMinRequiredArguments() <= 1;
  return F && F->isUserProvided() &&
         (isa<CXXDestructorDecl>(F) ||
          (Constructor && Constructor->isCopyOrMoveConstructor()));
}

static bool movesMemberwise(QualType T, EffectAnalysis &Analysis,
                            unsigned Nesting) {
  T = elementOf(T);
  auto Moves = [&](QualType Part) {
    return Nesting < MaxNesting && movesMemberwise(Part, Analysis, Nesting + 1);
  };
  const CXXRecordDecl *Class = classDefinition(T);
  if (Class && !isInStandardLibrary(Class))
    return llvm::none_of(Class->decls(), mayRunWhenMoved) &&
           llvm::all_of(subobjectTypes(Class), Moves);
  return !ownedType(T).isNull() || Analysis.hasPureCopy(T) ||
         (isStdValue(T) && llvm::all_of(typeArguments(T), Moves));
}

bool movesMemberwise(QualType T, EffectAnalysis &Analysis) {
  return movesMemberwise(T, Analysis, 0);
}

} // namespace clang::unrecurse
