// A copy that is made on entry is as good as the reference if the function only
// uses the value, if the referent keeps that value until the call ends, and if
// the original is sure to read it too.
#include "matchers/function/CopiedScalars.h"
#include "matchers/function/BodyText.h"
#include "matchers/function/Parameters.h"
#include "matchers/function/Queries.h"

namespace clang::unrecurse {

using Parameters = ArrayRef<const ParmVarDecl *>;

static bool isConstScalarReference(QualType T) {
  if (!T->isLValueReferenceType())
    return false;
  T = T.getNonReferenceType();
  return T.isConstQualified() && !T.isVolatileQualified() &&
         (T->isScalarType() || T->isPointerType());
}

static const Expr *argumentFor(const ParmVarDecl *Parameter,
                               const CallSite &Site) {
  return bare(Site.Arguments[Parameter->getFunctionScopeIndex()]);
}

static bool isArgumentFor(Parameters All, const Expr *E, const CallSite &Site) {
  return llvm::any_of(All, [&](const ParmVarDecl *Each) {
    return argumentFor(Each, Site) == E;
  });
}

static bool hasNestedCall(const CallSite &Site, const Function &F) {
  return llvm::any_of(Site.Arguments,
                      [&](const Expr *Each) { return F.containsSite(Each); });
}

/// Whether the context of \p E takes its value.
static bool isLoaded(const Expr *E, const Function &F) {
  return llvm::all_of(F.instantiationsOf(E), [](const InstantiatedExpr &Each) {
    for (const Expr *Step = Each.Full; Step; Step = unwrapOnce(Step))
      if (const auto *Cast = dyn_cast<ImplicitCastExpr>(Step);
          Cast && Cast->getCastKind() == CK_LValueToRValue)
        return true;
    return false;
  });
}

/// Whether \p Choice may yield the lvalue \p E, and otherwise only reads it.
/// Lowering may keep the address of a choice while a call beside it runs.
static bool mayChoose(const Expr *Choice, const Expr *E, const Function &F) {
  if (isa<ConditionalOperator>(Choice))
    return !F.containsSite(Choice);
  return llvm::is_contained({"min", "max"}, stdCallee(Choice)) &&
         cast<CallExpr>(Choice)->getNumArgs() == 2 &&
         (isa<DeclRefExpr>(E) || !F.containsSite(Choice));
}

/// Whether the lvalue \p E is loaded, or bound to another of the \p Copied.
static bool isOnlyRead(const Expr *E, Parameters Copied, const Function &F) {
  if (isLoaded(E, F))
    return true;
  const auto *Above = dyn_cast_or_null<Expr>(F.writtenParent(E));
  if (!Above)
    return false;
  if (const CallSite *Site = F.siteAt(Above))
    return isArgumentFor(Copied, E, *Site) &&
           (isa<DeclRefExpr>(E) || !hasNestedCall(*Site, F));
  return mayChoose(Above, E, F) && isOnlyRead(Above, Copied, F);
}

static bool usesOnlyValues(Parameters Copied, const Function &F) {
  auto NeedsObject = [&](const Stmt *S) {
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    return Ref && llvm::is_contained(Copied, Ref->getDecl()) &&
           (Ref->refersToEnclosingVariableOrCapture() ||
            !isOnlyRead(Ref, Copied, F));
  };
  auto NamesOne = [&](const BodyText::Unseen &Each) {
    return llvm::is_contained(Copied, Each.Decl);
  };
  BodyText Text(F);
  return !findNode(F.body(), NeedsObject) &&
         llvm::none_of(Text.unseenIn({0, ~0U}), NamesOne);
}

namespace {

/// Proves that a call reads a parameter before it ends. Otherwise the reference
/// may dangle, or its object may lack a value. Handing it to the next call
/// counts as reading, because the same is proved of each copied parameter.
class FirstRead {
public:
  FirstRead(const ParmVarDecl *Parameter, const Effects &All)
      : Parameter(Parameter), CallsMayLeave(All.MayThrow || All.MayExit) {}

  bool isCertainIn(const Stmt *Body) const {
    return follow(Body) == Paths::Read;
  }

private:
  /// From worst to best: some path leaves the code without a read, some path
  /// reaches its end without one, or all paths have one.
  enum class Paths { Leave, GoOn, Read };

  Paths follow(const Stmt *S) const {
    if (!S)
      return Paths::GoOn;
    if (const auto *Ref = dyn_cast<DeclRefExpr>(S))
      return Ref->getDecl() == Parameter ? Paths::Read : Paths::GoOn;
    if (const auto *If = dyn_cast<IfStmt>(S))
      return branch(
          {If->getInit(), If->getConditionVariableDeclStmt(), If->getCond()},
          If->getThen(), If->getElse());
    if (const auto *Choice = dyn_cast<ConditionalOperator>(S))
      return branch({Choice->getCond()}, Choice->getTrueExpr(),
                    Choice->getFalseExpr());
    if (const auto *Logical = dyn_cast<BinaryOperator>(S);
        Logical && Logical->isLogicalOp())
      return branch({Logical->getLHS()}, Logical->getRHS(), nullptr);
    if (isa<CompoundStmt, DeclStmt, ReturnStmt, Expr>(S) &&
        !isa<BinaryConditionalOperator, ChooseExpr, GenericSelectionExpr>(S)) {
      Paths Operands = isa<CallExpr>(S) ? asArguments(evaluatedChildren(S))
                                        : inOrder(evaluatedChildren(S));
      return Operands == Paths::GoOn && mayLeave(S) ? Paths::Leave : Operands;
    }
    // Of loops and the like, no part is sure to run.
    return findNode(S, [&](const Stmt *Part) { return mayLeave(Part); })
               ? Paths::Leave
               : Paths::GoOn;
  }

  Paths inOrder(ArrayRef<const Stmt *> Parts) const {
    for (const Stmt *Part : Parts)
      if (Paths Found = follow(Part); Found != Paths::GoOn)
        return Found;
    return Paths::GoOn;
  }

  /// An argument that is bound to a reference is read after all the others.
  Paths asArguments(ArrayRef<const Stmt *> Parts) const {
    Paths Best = Paths::GoOn;
    for (const Stmt *Part : Parts) {
      Paths Found = follow(Part);
      if (Found == Paths::Leave)
        return Found;
      Best = std::max(Best, Found);
    }
    return Best;
  }

  Paths branch(ArrayRef<const Stmt *> Head, const Stmt *Then,
               const Stmt *Else) const {
    Paths First = inOrder(Head);
    return First != Paths::GoOn ? First : std::min(follow(Then), follow(Else));
  }

  bool mayLeave(const Stmt *S) const {
    return isa<ReturnStmt, GotoStmt, IndirectGotoStmt, CXXThrowExpr>(S) ||
           (CallsMayLeave &&
            isa<CallExpr, CXXConstructExpr, CXXNewExpr, CXXDeleteExpr>(S));
  }

  const ParmVarDecl *Parameter;
  bool CallsMayLeave;
};

} // namespace

/// The outermost caller may have bound any object of the type, so nothing may
/// write one. Output and atomics could make another thread do so.
static bool keepsItsValue(const ParmVarDecl *Parameter, const Effects &All,
                          const Function &F) {
  return !All.Opaque && !All.Observable &&
         F.holdsFor(Parameter, [&](QualType T) {
           if (!isConstScalarReference(T))
             return false;
           T = T.getNonReferenceType();
           return F.unit().Configs.variationOf(T) ==
                      Configurations::Variation::None &&
                  (T->isDependentType()
                       ? All.Writes.empty()
                       : !mayOverlap(
                             {nullptr, T.getCanonicalType().getTypePtr()},
                             All.Writes));
         });
}

/// Whether assigning the argument gives the value that the callee would read.
/// In `f(x, ++x)` it would not.
static bool canAssignAt(const CallSite &Site, const ParmVarDecl *Parameter,
                        const Function &F) {
  auto IsScalar = [](QualType T) {
    return T->isScalarType() && !T.isVolatileQualified();
  };
  return F.holdsFor(argumentFor(Parameter, Site), IsScalar) &&
         (!bindsDirectly(F, Site, Parameter->getFunctionScopeIndex()) ||
          F.effectsOf(Site.Call).LocalWrites.empty());
}

/// With `const T &`, a `T` that is const or a reference leaves no name for the
/// type of the copy.
static bool hasNameForCopy(const ParmVarDecl *Parameter, const Function &F) {
  QualType T = Parameter->getType().getNonReferenceType();
  if (!T->isDependentType())
    return true;
  return T.isLocalConstQualified() &&
         llvm::all_of(F.instantiationsOf(Parameter), [](const auto &Each) {
           QualType Seen = Each.first->getType();
           const auto *Reference = Seen->template getAs<ReferenceType>();
           QualType Written = Reference->getPointeeTypeAsWritten();
           return Written.isLocalConstQualified() &&
                  !Written.getLocalUnqualifiedType().isConstQualified();
         });
}

/// Groups and functions that catch their calls run under a driver, which keeps
/// the references.
static bool runsItsOwnLoop(const Function &F) {
  return llvm::all_of(F.sites(), [&](const CallSite &Site) {
    return Site.Callee == &F && Site.KeepsInstance && !Site.MayLeaveGroup &&
           !isInsideTry(F, Site.Call);
  });
}

/// The scalars by `const &` that some call binds anew. None if no call binds a
/// temporary, since pointers then do as well.
static SmallVector<const ParmVarDecl *, 2> candidatesOf(const Function &F) {
  SmallVector<const ParmVarDecl *, 2> Found;
  bool BindsTemporary = false;
  for (const ParmVarDecl *Each : F.decl()->parameters()) {
    if (!F.holdsFor(Each, isConstScalarReference) ||
        !Each->getType()->isLValueReferenceType())
      continue;
    unsigned Index = Each->getFunctionScopeIndex();
    bool Changes = false;
    for (const CallSite &Site : F.sites()) {
      Changes |= !passesOn(F, Site, Index);
      BindsTemporary |= !bindsDirectly(F, Site, Index);
    }
    if (Changes)
      Found.push_back(Each);
  }
  if (!BindsTemporary)
    Found.clear();
  return Found;
}

SmallVector<const ParmVarDecl *, 2> copiedScalars(const Function &F) {
  // Another configuration may leave out the read that is relied on.
  if (!runsItsOwnLoop(F) || !F.variants().Optional.empty() ||
      !F.variants().Unseen.empty())
    return {};
  SmallVector<const ParmVarDecl *, 2> Copied = candidatesOf(F);
  if (Copied.empty() || !usesOnlyValues(Copied, F))
    return {};
  Effects All = F.effectsOfCalling();
  auto CanCopy = [&](const ParmVarDecl *Each) {
    return hasNameForCopy(Each, F) && keepsItsValue(Each, All, F) &&
           FirstRead(Each, All).isCertainIn(F.body()) &&
           llvm::all_of(F.sites(), [&](const CallSite &Site) {
             return canAssignAt(Site, Each, F);
           });
  };
  // They may be bound to each other, so it is all or none.
  if (!llvm::all_of(Copied, CanCopy))
    Copied.clear();
  return Copied;
}

bool isCopiedArgument(const Expr *E, const Function &F) {
  return llvm::any_of(F.sites(), [&](const CallSite &Site) {
    return llvm::is_contained(llvm::map_range(Site.Arguments, bare), E) &&
           isArgumentFor(copiedScalars(F), E, Site);
  });
}

} // namespace clang::unrecurse
