// Finds the temporaries that must live to the end of their full-expression, and
// so constrain how a rewrite may split it.
#include "matchers/effects/TemporaryNodes.h"
#include "matchers/function/CopiedScalars.h"
#include "matchers/function/Lifetimes.h"

namespace clang::unrecurse {

static bool isElided(const Expr *Above) {
  const auto *Construct = dyn_cast_or_null<CXXConstructExpr>(Above);
  return Construct && Construct->isElidable();
}

static bool isConversion(const Expr *E) {
  const auto *Cast = dyn_cast<ImplicitCastExpr>(E);
  return (isa<CXXConstructExpr, CXXMemberCallExpr, CXXStdInitializerListExpr>(
              E) &&
          !isElided(E)) ||
         (Cast && Cast->getCastKind() != CK_NoOp && Cast->isPRValue());
}

/// The materializations between \p Each.Full and Each.Bare, outermost first.
static SmallVector<const MaterializeTemporaryExpr *, 2>
materializations(const InstantiatedExpr &Each) {
  SmallVector<const MaterializeTemporaryExpr *, 2> Found;
  const Expr *Above = nullptr;
  for (const Expr *E = Each.Full; E; E = unwrapOnce(E)) {
    if (const auto *Temporary = dyn_cast<MaterializeTemporaryExpr>(E);
        Temporary && !isElided(Above))
      Found.push_back(Temporary);
    if (!isa<ImplicitCastExpr>(E))
      Above = E;
  }
  return Found;
}

static bool holdsConversion(const MaterializeTemporaryExpr *Temporary) {
  for (const Expr *E = Temporary; E != bare(Temporary); E = unwrapOnce(E))
    if (isConversion(E))
      return true;
  return false;
}

bool isTemporary(const Expr *Converted) {
  for (const Expr *E = Converted; E; E = unwrapOnce(E))
    if (E->isPRValue() && !isa<FullExpr>(E))
      return true;
  return false;
}

SmallVector<QualType, 1> extendedTemporaries(const VarDecl *Var) {
  SmallVector<QualType, 1> Types;
  forEachNode(Var->getInit(), [&](const Stmt *S) {
    if (const auto *Made = dyn_cast<MaterializeTemporaryExpr>(S);
        Made && Made->getExtendingDecl() == Var)
      Types.push_back(Made->getType());
  });
  return Types;
}

bool extendsTemporary(const Function &F, const VarDecl *Var) {
  return llvm::any_of(F.instantiationsOf(Var), [](const auto &Each) {
    return !extendedTemporaries(Each.first).empty();
  });
}

bool isBuiltin(const Function &F, const BinaryOperator *E) {
  return llvm::all_of(F.instantiationsOf(E), [](const InstantiatedExpr &Each) {
    return isa<BinaryOperator>(Each.Bare);
  });
}

namespace {

class TemporaryFinder {
public:
  TemporaryFinder(const Function &F, const Expr *Root,
                  llvm::function_ref<bool(const Expr *)> Evaluated)
      : F(F), Root(Root), Evaluated(Evaluated) {}

  void visit(const Expr *Full) {
    const Expr *E = bare(Full);
    if (!Evaluated(E) && !isa<StmtExpr>(E))
      for (const Stmt *Child : evaluatedChildren(E))
        if (const auto *Operand = dyn_cast<Expr>(Child))
          isa<CXXDefaultArgExpr>(Operand) ? visitDefault(E, Operand)
                                          : visitOperand(E, Operand);
    // Its value is assigned, so no temporary is bound.
    if (isCopiedArgument(E, F))
      return;
    for (const InstantiatedExpr &Each : F.instantiationsOf(Full))
      addMaterialized(E, Each);
  }

  SmallVector<Temporary, 2> Found;

private:
  bool isPure(QualType T) const {
    return F.unit().Effects.hasPureDestructor(T);
  }

  void add(const Expr *E, Temporary::Kind Is, QualType Type,
           bool IsObservable = true) {
    if (llvm::none_of(Found, [&](const Temporary &Each) {
          return Each.Written == E && Each.Is == Is;
        }))
      Found.push_back({E, Is, Type, IsObservable});
  }

  void visitDefault(const Expr *Call, const Expr *Default) {
    if (const Stmt *Bound = findNode(
            cast<CXXDefaultArgExpr>(Default)->getExpr(), [&](const Stmt *S) {
              return isa<CXXBindTemporaryExpr>(S) &&
                     !isPure(cast<Expr>(S)->getType());
            }))
      add(Call, Temporary::Kind::Fixed, cast<Expr>(Bound)->getType());
  }

  void visitOperand(const Expr *Parent, const Expr *Operand) {
    // `T(x)` has two nodes with the same range, but creates only one object.
    if (bare(Operand)->getSourceRange() == Parent->getSourceRange()) {
      for (const Stmt *Child : evaluatedChildren(bare(Operand)))
        if (isa<Expr>(Child) && !isa<CXXDefaultArgExpr>(Child))
          visitOperand(bare(Operand), cast<Expr>(Child));
      return;
    }
    visit(Operand);
    const auto *Comma = dyn_cast<BinaryOperator>(Parent);
    bool Discarded = Comma && Comma->isCommaOp() && Operand == Comma->getLHS();
    if (!Discarded && !isa<CallExpr, CXXConstructExpr>(Parent))
      return;
    for (const InstantiatedExpr &Each : F.instantiationsOf(Operand)) {
      QualType T = Each.Full->getType();
      if (Each.Full->isPRValue() && T->isRecordType() && !isPure(T) &&
          withoutMove(Operand) == bare(Operand))
        add(bare(Operand),
            Discarded ? Temporary::Kind::Value : Temporary::Kind::Fixed, T);
    }
  }

  void addMaterialized(const Expr *E, const InstantiatedExpr &Each) {
    const Expr *RootInstance = nullptr;
    for (const InstantiatedExpr &Candidate : F.instantiationsOf(Root))
      if (Candidate.In == Each.In)
        RootInstance = Candidate.Full;
    SmallVector<const MaterializeTemporaryExpr *, 2> All =
        materializations(Each);
    for (const MaterializeTemporaryExpr *Made : llvm::reverse(All)) {
      QualType T = Made->getType();
      bool IsObservable =
          !isPure(T) || mayKeepAlive(E, Each) || mayBeOtherClass(E, T);
      if (Made->getExtendingDecl() ||
          (!IsObservable &&
           !F.unit().Uses.outlives(Made, RootInstance, Each.In)))
        continue;
      add(E,
          T->isArrayType()        ? Temporary::Kind::Fixed
          : holdsConversion(Made) ? Temporary::Kind::Conversion
                                  : Temporary::Kind::Value,
          T, IsObservable);
    }
  }

  /// Whether an unseen instantiation may give \p E another class than \p T.
  bool mayBeOtherClass(const Expr *E, QualType T) const {
    const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
    return Class && !Class->isLambda() && !isInStandardLibrary(Class) &&
           E->isTypeDependent() && !F.trustsInstances() && !F.siteAt(E);
  }

  /// Whether a new node takes over all that the temporary \p E owns.
  bool movesToHeap(const Expr *E, QualType T) const {
    const auto *Above = dyn_cast_or_null<Expr>(F.writtenParent(E));
    return Above && temporaryNodeIn(Above) &&
           movesMemberwise(T, F.unit().Effects);
  }

  /// Whether \p E may yield the last owner of an object, like `weak.lock()`.
  bool mayKeepAlive(const Expr *E, const InstantiatedExpr &Each) const {
    QualType T = Each.Bare->getType();
    return Each.Bare->isPRValue() && holdsOwner(T) && !F.siteAt(E) &&
           !F.containsSite(E) && !isAllocation(Each.Bare) &&
           !movesToHeap(E, T) && !isNullValue(Each.Bare, F.context()) &&
           !canDestroyEarly(T, F);
  }

  const Function &F;
  const Expr *Root;
  llvm::function_ref<bool(const Expr *)> Evaluated;
};

} // namespace

SmallVector<Temporary, 2>
lastingTemporaries(const Function &F, const Expr *Root,
                   llvm::function_ref<bool(const Expr *)> Evaluated) {
  TemporaryFinder Finder(F, Root, Evaluated);
  Finder.visit(Root);
  return std::move(Finder.Found);
}

} // namespace clang::unrecurse
