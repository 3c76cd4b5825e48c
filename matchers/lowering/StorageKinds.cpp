#include "matchers/lowering/StorageKinds.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/ValueCategories.h"
#include "clang/AST/Attr.h"

namespace clang::unrecurse {

using StorageKind = Variable::StorageKind;

static bool needsNoDestructor(QualType T, const Function &F) {
  return T->isPointerType() || !F.context().getLangOpts().CPlusPlus ||
         (!T->isDependentType() && !T.isDestructedType() &&
          F.unit().Configs.variationOf(T) != Configurations::Variation::Any);
}

/// Null where the type is only known in an instantiation.
static QualType knownType(QualType T) {
  const AutoType *Deduced = T->getContainedAutoType();
  bool Unknown = T->isSpecificBuiltinType(BuiltinType::Dependent) ||
                 T->isPlaceholderType() || T->isUndeducedType() ||
                 (Deduced && T->isDependentType());
  return Unknown ? QualType() : T;
}

/// Also drops the `const` of a typedef, or of the elements of an array.
static void dropConst(Variable &V, const Function &F) {
  if (V.Type.isNull())
    return;
  V.Type.removeLocalConst();
  if (!V.Type.isConstQualified() || V.Type->isDependentType())
    return;
  Qualifiers Others;
  QualType Bare = F.context().getUnqualifiedArrayType(V.Type, Others);
  Others.removeConst();
  V.Type = F.context().getQualifiedType(Bare, Others);
}

static void chooseStorage(Variable &V, bool Plain, bool Trivial,
                          const Function &F) {
  bool IsC = !F.context().getLangOpts().CPlusPlus;
  V.Storage = Plain || IsC ? StorageKind::Value : StorageKind::Slot;
  V.NeedsDestructor = !Plain && !Trivial;
  V.Pinned |= IsC && !Plain;
  if (V.Storage == StorageKind::Value)
    dropConst(V, F);
}

void holdType(Variable &V, QualType T, const Function &F) {
  V.Type = T.getUnqualifiedType();
  chooseStorage(V, F.isPlain(V.Type), needsNoDestructor(T, F), F);
}

void holdValueOf(Variable &V, const Expr *E, const Function &F) {
  V.Source = E;
  V.Type = hidesReference(E, F) ? QualType() : knownType(bare(E)->getType());
  if (!V.Type.isNull())
    V.Type = V.Type.getUnqualifiedType();
  chooseStorage(
      V, F.isPlain(E) && !hidesConst(E, F),
      F.holdsFor(E, [&](QualType T) { return needsNoDestructor(T, F); }), F);
}

void holdAddressOf(Variable &V, const Expr *E, const Function &F) {
  V.Source = withoutMove(E);
  V.Type = knownType(V.Source->getType());
  V.HidesReference = hidesReference(V.Source, F);
  V.Storage = StorageKind::Pointer;
  V.Expiring = bare(E)->isXValue() || V.Source != bare(E);
}

const LambdaExpr *closureOf(const VarDecl *Var) {
  const auto *Lambda = dyn_cast_or_null<LambdaExpr>(bare(Var->getInit()));
  return Lambda && Var->getType()->getContainedAutoType() ? Lambda : nullptr;
}

bool capturesByCopy(const LambdaExpr *Lambda) {
  if (Lambda->getCaptureDefault() == LCD_ByCopy)
    return true;
  return llvm::any_of(Lambda->captures(), [&](const LambdaCapture &Capture) {
    return Lambda->isInitCapture(&Capture) ||
           (Capture.getCaptureKind() != LCK_ByRef &&
            Capture.getCaptureKind() != LCK_This);
  });
}

/// The temporary that the reference \p Var is bound to as a whole, or null.
static const MaterializeTemporaryExpr *boundTemporary(const VarDecl *Var) {
  for (const Expr *E = Var->getInit(); E; E = unwrapOnce(E))
    if (const auto *Made = dyn_cast<MaterializeTemporaryExpr>(E))
      return Var->getType()->isReferenceType() &&
                     isSameUnqualified(Made->getType(),
                                       Var->getType()->getPointeeType())
                 ? Made
                 : nullptr;
  return nullptr;
}

/// Dropping `const` from a class could lead its calls to other overloads.
static bool isPlainVariable(QualType T, const Function &F) {
  return F.isPlain(T) &&
         (!T.isConstQualified() || !T->isRecordType() || isStdHandle(T) ||
          !F.context().getLangOpts().CPlusPlus);
}

static bool isPlainArray(const VarDecl *Var, const Function &F) {
  bool HasValue =
      Var->hasInit() &&
      !(isa<CXXConstructExpr>(Var->getInit()) &&
        cast<CXXConstructExpr>(Var->getInit())->getConstructor()->isTrivial());
  return !HasValue && F.holdsFor(Var, [&](QualType T) {
    return T->isArrayType() && F.isPlain(F.context().getBaseElementType(T));
  });
}

/// Whether a constructor stores `this`. Assignment would leave it with the
/// address of a temporary.
static bool isBuiltInPlace(const VarDecl *Var, const Function &F) {
  return llvm::any_of(
      F.instantiationsOf(Var), [&](const Function::InstantiatedVar &Each) {
        return F.unit().Uses.constructionEscapes(Each.first->getType());
      });
}

/// Whether \p Var extends the lifetime of a temporary. With \p Destructed, only
/// one with a destructor counts, as in `const Base &lock = Derived();`.
static bool extendsOwnTemporary(const VarDecl *Var, bool Destructed = false) {
  return findNode(Var->getInit(), [&](const Stmt *S) {
    const auto *Made = dyn_cast<MaterializeTemporaryExpr>(S);
    return Made && Made->getExtendingDecl() == Var &&
           (!Destructed || Made->getType().isDestructedType());
  });
}

static void checkStorable(Variable &V, const Function &F) {
  const VarDecl *Var = V.Decl;
  auto Seen = F.instantiationsOf(Var);
  auto Instantiated = llvm::make_first_range(Seen);
  for (const VarDecl *Each : Instantiated)
    if ((isHeldAsGiven(V) ? extendsOwnTemporary(Each)
                          : extendsTemporary(F, Var)) &&
        !boundTemporary(Each) &&
        (Each->getType()->isReferenceType() || !hidesReference(Var, F)))
      V.Obstacle = "keeps a temporary alive";
  if (Var->hasAttr<AlignedAttr>() &&
      (!F.context().getLangOpts().CPlusPlus || Var->hasDependentAlignment()))
    V.Obstacle = "has an alignment of its own";
  if (hidesArray(Var, F) && !isPlainArray(Var, F))
    V.Obstacle = "is an array only by the template's arguments";
  for (const VarDecl *Each : Instantiated)
    if (isa<DecompositionDecl>(Each) && Each->getType()->isArrayType())
      V.Obstacle = "is the copy of an array";
  for (const VarDecl *Each : Instantiated)
    if (const auto *Parts = dyn_cast<DecompositionDecl>(Each);
        Parts && !Parts->bindings().empty() &&
        Parts->bindings()[0]->getHoldingVar() &&
        stdClassName(Parts->getType().getNonReferenceType()).empty())
      V.Obstacle = "is taken apart by a get() of the user's";
}

/// The variable is a value in some instantiations and a reference in others.
/// Only a Slot can hold either.
static void holdHiddenReference(Variable &V, const Function &F) {
  V.Storage = StorageKind::Slot;
  V.Binds = !extendsTemporary(F, V.Decl);
  V.NeedsDestructor = !F.holdsFor(V.Decl, [&](QualType T) {
    return (V.Binds && T->isReferenceType()) ||
           needsNoDestructor(T.getNonReferenceType(), F);
  });
  for (auto [Each, In] : F.instantiationsOf(V.Decl))
    if (V.Binds && Each->getType()->isRValueReferenceType())
      V.Obstacle = "may be an rvalue reference or a value";
}

static bool isReference(const Function::InstantiatedVar &Each) {
  return Each.first->getType()->isReferenceType();
}

Variable &addLocal(PlanBuilder &B, const VarDecl *Var,
                   const CXXForRangeStmt *Loop) {
  const Function &F = B.F;
  Variable &V = B.newVariable(Variable::Origin::Local,
                              nameOf(Var).empty() ? "entry" : Var->getName());
  B.P.ByDecl[Var] = &V;
  V.Decl = Var;
  V.Source = Var->getInit();
  V.Type = knownType(Var->getType().getNonReferenceType());
  if (mayVaryInCategory(Var, Loop, F))
    holdAsGiven(V, Loop ? nullptr : Var->getInit(), F);
  checkStorable(V, F);
  if (isHeldAsGiven(V))
    return V;
  if (V.Type.isNull() && !instancesAgree(Var, F, isReference))
    V.Obstacle = "is a reference only by the template's arguments";
  V.HidesReference = !V.Type.isNull() && hidesReference(Var, F);
  bool Refers =
      !V.HidesReference && llvm::all_of(F.instantiationsOf(Var), isReference);
  if (Var->isStaticLocal() || (Refers && !extendsTemporary(F, Var))) {
    V.Storage = StorageKind::Pointer;
    return V;
  }
  Use Uses = F.usesOf(Var);
  V.Pinned = Uses.Escapes || (isa<DecompositionDecl>(Var) && Uses.Modified);
  if (V.HidesReference) {
    holdHiddenReference(V, F);
    return V;
  }
  if (const LambdaExpr *Lambda = closureOf(Var);
      Lambda && !capturesByCopy(Lambda)) {
    V.Storage = StorageKind::Closure;
    return V;
  }
  auto HoldsForObject = [&](bool (*Test)(QualType, const Function &)) {
    return F.holdsFor(
        Var, [&](QualType T) { return Test(T.getNonReferenceType(), F); });
  };
  bool Plain = HoldsForObject(isPlainVariable) && !hidesConst(Var, F) &&
               !(V.Pinned && isBuiltInPlace(Var, F));
  chooseStorage(V, Plain || isPlainArray(Var, F),
                HoldsForObject(needsNoDestructor), F);
  for (auto [Each, In] : F.instantiationsOf(Var))
    V.NeedsDestructor |= extendsOwnTemporary(Each, /*Destructed=*/true);
  return V;
}

static Variable &addParameter(PlanBuilder &B, const ParmVarDecl *Parameter) {
  Variable &V =
      B.newVariable(Variable::Origin::Parameter, Parameter->getName());
  B.P.ByDecl[Parameter] = &V;
  V.Decl = Parameter;
  V.Type = knownType(Parameter->getType().getNonReferenceType());
  V.HidesReference = hidesReference(Parameter, B.F);
  return V;
}

void addOwnParameters(PlanBuilder &B, const ParameterPlan &Params) {
  for (auto [Parameter, How] :
       llvm::zip(B.F.decl()->parameters(), Params.Parameters)) {
    Variable &V = addParameter(B, Parameter);
    V.BlockLocal = How == Passing::Unchanged;
    bool Plain = B.F.holdsFor(Parameter, [&](QualType T) {
      return isPlainVariable(T, B.F);
    }) && !hidesConst(Parameter, B.F);
    V.Pinned = How == Passing::Indirect && Plain;
    if (How == Passing::Indirect && !Plain)
      V.Storage = StorageKind::Pointer;
    else
      dropConst(V, B.F);
  }
  if (Params.ObjectChanges)
    B.P.Object = &B.newVariable(Variable::Origin::Object, "self");
}

void addFlowParameters(PlanBuilder &B) {
  const ResultFlow &Flow = *B.P.Flow;
  auto Add = [&](QualType T, StringRef Hint) -> Variable & {
    Variable &V = B.newVariable(Variable::Origin::Added, Hint);
    V.Type = T.getUnqualifiedType();
    B.P.Added.push_back(&V);
    return V;
  };
  for (auto [Index, T] : llvm::enumerate(Flow.Holes))
    Add(T, Flow.Holes.size() == 1 ? "hole"
           : Index == 0           ? "firstHole"
                                  : "secondHole")
        .Storage = StorageKind::Pointer;
  if (!Flow.Offsets.empty())
    Add(B.F.decl()->getReturnType(), "depth");
  // The total is declared by its writer, but must claim its name like a local.
  if (Flow.Named) {
    Variable &V = B.newVariable(Variable::Origin::Local, nameOf(Flow.Named));
    V.Decl = Flow.Named;
    V.BlockLocal = true;
  }
}

bool staysWithCaller(const Function &Callee, unsigned Index) {
  const ParmVarDecl *Parameter = Callee.decl()->getParamDecl(Index);
  return Callee.context().getLangOpts().CPlusPlus &&
         !Parameter->getType()->isReferenceType() &&
         !Callee.holdsFor(Parameter, [&](QualType T) {
           const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
           return Callee.isPlain(T) ||
                  (Class && Class->isLambda() &&
                   T.isTriviallyCopyableType(Callee.context()));
         });
}

void addSharedParameters(PlanBuilder &B) {
  for (const ParmVarDecl *Parameter : B.F.decl()->parameters()) {
    Variable &V = addParameter(B, Parameter);
    V.BlockLocal = B.F.context().getLangOpts().CPlusPlus;
    if (!V.BlockLocal)
      dropConst(V, B.F);
  }
}

static bool isConstant(const VarDecl *Var, const Function &F);

const Stmt *findEvaluatedLocal(const VarDecl *Var, const Function &F) {
  const Stmt *Found = nullptr;
  walkEvaluated(Var->getInit(), [&](const Stmt *S) {
    const VarDecl *Named =
        isa<DeclRefExpr>(S) ? variableOf(cast<Expr>(S)) : nullptr;
    if (Named && Named->isLocalVarDecl() && Named != Var &&
        !isConstant(Named, F))
      Found = S;
    return !Found;
  });
  return Found;
}

/// Whether every mention of \p Var is evaluated at run time.
static bool isOnlyEvaluated(const VarDecl *Var, const Function &F) {
  int Others = -1;
  walkEvaluated(F.body(), [&](const Stmt *S) {
    Others -= isa<DeclRefExpr>(S) && variableOf(cast<Expr>(S)) == Var;
    return !isa<ConstantExpr>(S);
  });
  BodyText Text(F);
  for (auto [Index, Each] : llvm::enumerate(Text.words()))
    Others += Each.Text == nameOf(Var) && !Text.isQualified(Index);
  return Others == 0;
}

/// Compilers can check a format string only while it stays a constant.
static bool isConstantText(const VarDecl *Var, const Function &F) {
  return Var->getType()->isPointerType() && Var->getType().isConstQualified() &&
         isa_and_nonnull<StringLiteral>(bare(Var->getInit())) &&
         !F.usesOf(Var).isLent();
}

static bool isConstant(const VarDecl *Var, const Function &F) {
  if (isConstantText(Var, F))
    return true;
  if (!Var->hasLocalStorage() && !F.context().getLangOpts().CPlusPlus)
    return true;
  // Each call has its own object, which is observable if its address escapes.
  if (Var->hasLocalStorage() && Var->getType()->isRecordType() &&
      F.usesOf(Var).Escapes && isOnlyEvaluated(Var, F))
    return false;
  return llvm::all_of(
      F.instantiationsOf(Var), [&](const Function::InstantiatedVar &Each) {
        const VarDecl *Seen = Each.first;
        if (Seen->isConstexpr() || Seen->hasExternalStorage())
          return true;
        if (Seen->hasInit() && Seen->getInit()->isInstantiationDependent())
          return false;
        if (Seen->isStaticLocal())
          return !Seen->getType().isDestructedType() &&
                 !findEvaluatedLocal(Var, F) &&
                 (!Seen->hasInit() || Seen->hasConstantInitialization() ||
                  Seen->getInit()->isConstantInitializer(F.context(), false));
        return Seen->getType()->isIntegralOrEnumerationType() &&
               F.context().getLangOpts().CPlusPlus &&
               Seen->isUsableInConstantExpressions(F.context()) &&
               !(findEvaluatedLocal(Var, F) && isOnlyEvaluated(Var, F));
      });
}

bool mustStayConstant(const VarDecl *Var, const Function &F) {
  return Var->isLocalVarDecl() && Var->hasLocalStorage() &&
         isConstant(Var, F) && !isConstantText(Var, F) &&
         !isOnlyEvaluated(Var, F);
}

bool canHoist(const DeclStmt *Declaration, const Function &F) {
  return llvm::all_of(Declaration->decls(), [&](const Decl *D) {
    return !isa<VarDecl>(D) || isConstant(cast<VarDecl>(D), F);
  });
}

bool hasOtherAttribute(const VarDecl *Var) {
  return llvm::any_of(Var->attrs(), [](const Attr *Each) {
    return !Each->isImplicit() && !isa<UnusedAttr, AlignedAttr>(Each);
  });
}

} // namespace clang::unrecurse
