#include "matchers/effects/EffectAnalysis.h"
#include "matchers/ast/Types.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/effects/Accesses.h"
#include "matchers/effects/Allocations.h"
#include "matchers/effects/Library.h"
#include "matchers/effects/TemporaryNodes.h"
#include "clang/AST/Attr.h"
#include "clang/AST/ExprConcepts.h"

namespace clang::unrecurse {

/// Callees are followed this far; beyond, anything may happen.
static constexpr size_t MaxCallDepth = 24;

bool hasOnlyOperandEffects(const Stmt *S) {
  return isLoop(S) ||
         isa<AttributedStmt, BreakStmt, CompoundStmt, ContinueStmt,
             CXXCatchStmt, CXXTryStmt, GotoStmt, IfStmt, IndirectGotoStmt,
             LabelStmt, NullStmt, ReturnStmt, SwitchCase, SwitchStmt>(S) ||
         isa<AbstractConditionalOperator, AddrLabelExpr, ArrayInitIndexExpr,
             ArrayInitLoopExpr, ArraySubscriptExpr, CharacterLiteral,
             ChooseExpr, CompoundLiteralExpr, ConceptSpecializationExpr,
             CXXBoolLiteralExpr, CXXDefaultArgExpr, CXXDefaultInitExpr,
             CXXNoexceptExpr, CXXNullPtrLiteralExpr, CXXParenListInitExpr,
             CXXRewrittenBinaryOperator, CXXScalarValueInitExpr,
             CXXStdInitializerListExpr, CXXThisExpr, DesignatedInitExpr,
             FloatingLiteral, FullExpr, GenericSelectionExpr, GNUNullExpr,
             ImaginaryLiteral, ImplicitValueInitExpr, IntegerLiteral,
             MaterializeTemporaryExpr, OffsetOfExpr, OpaqueValueExpr, ParenExpr,
             PredefinedExpr, RequiresExpr, SizeOfPackExpr, SourceLocExpr,
             StmtExpr, StringLiteral, SubstNonTypeTemplateParmExpr,
             TypeTraitExpr, UnaryExprOrTypeTraitExpr>(S);
}

/// Whether the body of \p F is not to be read. The standard library touches the
/// inside of its containers, and those places would not overlap the ones that
/// Library.cpp reports. Functions of numbers alone are safe to read.
static bool isOpaqueLibraryFunction(const FunctionDecl *F) {
  const auto *Method = dyn_cast<CXXMethodDecl>(F);
  return isInStandardLibrary(F) &&
         ((Method && Method->isInstance()) ||
          !llvm::all_of(F->parameters(), [](const ParmVarDecl *Each) {
            return Each->getType().getNonReferenceType()->isArithmeticType();
          }));
}

/// Adds up the effects of statements in the function `In`.
class EffectAnalysis::Collector : public AccessRecorder {
public:
  Collector(EffectAnalysis &Analysis, const FunctionDecl *In, Excluded Skip)
      : AccessRecorder(Analysis, In), Skip(Skip) {}

  void add(const Stmt *Root) {
    walkEvaluated(Root, [&](const Stmt *S) {
      if (const auto *E = dyn_cast<Expr>(S))
        addExpression(E);
      else if (const auto *Declaration = dyn_cast<DeclStmt>(S))
        addDeclarations(Declaration);
      else if (!hasOnlyOperandEffects(S))
        Result.addAnything(false);
      // For some values, it might not end.
      Result.MayTrap |= isLoop(S) || isa<GotoStmt, IndirectGotoStmt>(S);
      return true;
    });
  }

  void addUnseen(const UnseenCode &Code) {
    if (Code.Acts)
      Result.addAnything(true);
    Result.MayExit |= Code.Asserts || Code.Returns;
    Result.MayTrap = true;
    notePlace({nullptr, Analysis.Ctx.VoidTy.getTypePtr()}, Access::Read, false);
    auto Add = [&](const Decl *D) {
      const auto *Var = dyn_cast<VarDecl>(D);
      if (!Var || !Code.Names.contains(nameOf(Var)))
        return;
      Result.LocalReads.insert(Var);
      if (Code.mayDo(Var) >= UnseenCode::Access::Write)
        Result.LocalWrites.insert(Var);
    };
    llvm::for_each(In->parameters(), Add);
    llvm::for_each(In->decls(), Add);
    // It may follow any pointer that it names.
    Result.Borrowers.insert(Analysis.Ctx.VoidPtrTy.getTypePtr());
  }

  void addRead(const Expr *Object) { note(Object, Access::Read); }

private:
  void addDeclarations(const DeclStmt *Declaration) {
    for (const Decl *D : Declaration->decls()) {
      const auto *Var = dyn_cast<VarDecl>(D);
      if (const auto *Parts = dyn_cast<DecompositionDecl>(D))
        for (const BindingDecl *Each : Parts->bindings())
          if (const VarDecl *Held = Each->getHoldingVar())
            add(Held->getInit());
      if (D->hasAttr<CleanupAttr>())
        Result.addAnything(false);
      if (Var && Var->hasLocalStorage())
        addDestruction(Var->getType(), Var->getInit());
      else if (Var && Var->hasInit() && !Var->hasConstantInitialization() &&
               Analysis.Ctx.getLangOpts().CPlusPlus)
        notePlace({Var, canonical(Var->getType())}, Access::Write, false);
    }
  }

  /// A temporary, a new node or the result of a recursive call is either moved
  /// on or is not the last owner, so it runs no deleter from another file.
  void addDestruction(QualType T, const Expr *From = nullptr) {
    Effects Destroying = Analysis.ofDestroying(T);
    if (!From || isAllocation(From) || (Skip && Skip(bare(From))))
      Destroying.MayRunForeignDeleter = false;
    Result.addCallee(Destroying);
  }

  void addExpression(const Expr *E) {
    if (Skip && Skip(E))
      return;
    if (const auto *Ref = dyn_cast<DeclRefExpr>(E))
      return addMention(Ref);
    if (E->isTypeDependent() || isa<CXXDynamicCastExpr>(E))
      return Result.addAnything(true);
    if (const auto *Member = dyn_cast<MemberExpr>(E)) {
      addBorrower(Member->getMemberDecl());
    } else if (const auto *Cast = dyn_cast<CastExpr>(E)) {
      if (Cast->getCastKind() == CK_LValueToRValue ||
          Cast->getCastKind() == CK_LValueToRValueBitCast)
        note(Cast->getSubExpr(), Access::Read);
      if (Cast->getCastKind() == CK_IntegralToPointer)
        Result.Borrowers.insert(canonical(Cast->getType()));
      Result.MayTrap |= Cast->getCastKind() == CK_FloatingToIntegral;
    } else if (const auto *Binary = dyn_cast<BinaryOperator>(E)) {
      addBinary(Binary);
    } else if (const auto *Unary = dyn_cast<UnaryOperator>(E)) {
      if (Unary->isIncrementDecrementOp())
        note(Unary->getSubExpr(), Access::Write);
      Result.MayTrap |= Unary->canOverflow() &&
                        E->getType()->isSignedIntegerType() &&
                        !isa<IntegerLiteral>(bare(Unary->getSubExpr()));
    } else if (isa<CallExpr, CXXConstructExpr>(E)) {
      addCall(E);
    } else if (const auto *List = dyn_cast<InitListExpr>(E)) {
      add(List->getArrayFiller());
    } else if (!hasOnlyOperandEffects(E)) {
      addLifetimeEvent(E);
    }
  }

  /// Any mention of a local counts as a read, which is simple and errs safely.
  void addMention(const DeclRefExpr *Ref) {
    if (const VarDecl *Local = ownLocal(Ref)) {
      Result.LocalReads.insert(Local);
      // A binding names a field.
      if (!isa<BindingDecl>(Ref->getDecl()))
        return;
    }
    addBorrower(Ref->getDecl());
    // The first use in a thread runs its initializer.
    const auto *Var = dyn_cast<VarDecl>(Ref->getDecl());
    if (Var && Var->getTLSKind() == VarDecl::TLS_Dynamic &&
        !Var->isStaticLocal() && !Var->hasConstantInitialization() &&
        (Var->hasInit() || Var->hasExternalStorage()))
      Result.addAnything(true);
  }

  void addBorrower(const ValueDecl *D) {
    if (isa<FieldDecl, VarDecl, BindingDecl>(D) && mayBorrow(D->getType()))
      Result.Borrowers.insert(D->getType().getCanonicalType().getTypePtr());
  }

  void addBinary(const BinaryOperator *Binary) {
    if (Binary->isAssignmentOp())
      note(Binary->getLHS(), Access::Write);
    // The field that it reaches has no name here.
    if (Binary->isPtrMemOp() && mayBorrow(Binary->getType()))
      Result.Borrowers.insert(canonical(Binary->getType()));
    BinaryOperatorKind Kind = Binary->getOpcode();
    if (Binary->isCompoundAssignmentOp())
      Kind = BinaryOperator::getOpForCompoundAssignment(Kind);
    const auto *Constant = dyn_cast<IntegerLiteral>(bare(Binary->getRHS()));
    if (Kind == BO_Div || Kind == BO_Rem)
      Result.MayTrap |= !Constant || Constant->getValue().isZero();
    else if (Kind == BO_Add || Kind == BO_Sub || Kind == BO_Mul)
      Result.MayTrap |= Binary->getType()->isSignedIntegerType();
    else
      Result.MayTrap |= BinaryOperator::isShiftOp(Kind);
  }

  void addLifetimeEvent(const Expr *E) {
    if (const auto *New = dyn_cast<CXXNewExpr>(E)) {
      addAllocator(New->getOperatorNew());
      if (New->getOperatorNew()->isReservedGlobalPlacementOperator())
        notePlace({nullptr, canonical(New->getAllocatedType())}, Access::Write,
                  false);
    } else if (const auto *Delete = dyn_cast<CXXDeleteExpr>(E)) {
      addAllocator(Delete->getOperatorDelete());
      Result.addCallee(Analysis.ofDestroying(Delete->getDestroyedType()));
      Result.Frees = true;
    } else if (isa<CXXBindTemporaryExpr>(E)) {
      addDestruction(E->getType());
    } else if (isa<CXXThrowExpr>(E)) {
      Result.MayThrow = true;
    } else if (const auto *Lambda = dyn_cast<LambdaExpr>(E)) {
      for (const LambdaCapture &Capture : Lambda->captures())
        if (Capture.capturesVariable() && Capture.getCaptureKind() == LCK_ByRef)
          Result.LocalWrites.insert(Capture.getCapturedVar());
    } else {
      Result.addAnything(true);
    }
  }

  void addAllocator(const FunctionDecl *F) {
    if (F && !F->isReplaceableGlobalAllocationFunction() &&
        !F->isReservedGlobalPlacementOperator())
      Result.addCallee(Analysis.ofCalling(F));
  }

  /// Whether \p E only moves a temporary, which no other code can see.
  bool movesTemporary(const Expr *E) const {
    const auto *Construct = dyn_cast<CXXConstructExpr>(E);
    return Construct && Construct->isElidable() &&
           !isInStandardLibrary(Construct->getConstructor()) &&
           movesMemberwise(E->getType(), Analysis);
  }

  void addCall(const Expr *E) {
    if (movesTemporary(E))
      return;
    Invocation Called = describeInvocation(E);
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Called.Callee);
    if (!Called.Callee ||
        (Method && Method->isVirtual() &&
         !isAlwaysFinal(Method->getParent())) ||
        mayCallOtherFunction(E, In, Analysis.Usage.Configs))
      return addUnknown(Called);
    std::optional<LibraryEffects> Known = libraryEffects(E, Called);
    if ((!Known && isOpaqueLibraryFunction(Called.Callee)) ||
        (Known && Known->Own.Observable && Analysis.Usage.RedirectsStreams))
      return addUnknown(Called);
    if (!Known) {
      const Effects &Inner = Analysis.ofCalling(Called.Callee);
      Result.addCallee(Inner);
      addLocalsReached(E, Inner.Writes);
      return addLocalsPassed(Called);
    }
    Result |= Known->Own;
    for (const Operand &Each : Known->Reads)
      noteOperand(Each, Access::Read);
    for (const Operand &Each : Known->Writes)
      noteOperand(Each, Access::Write);
    if (!Known->Destroys.isNull())
      Result.addCallee(Analysis.ofDestroying(Known->Destroys));
    if (isFactory(E))
      addFactory(E);
  }

  void addFactory(const Expr *E) {
    const Expr *Initializer = initializerBehind(E);
    if (!Initializer || usesClassAllocator(E))
      return Result.addAnything(true);
    if (temporaryNodeIn(E) && movesMemberwise(Initializer->getType(), Analysis))
      return;
    // A constructor may write to an argument that it takes by reference.
    if (!Analysis.Uses.onlyCopiesArguments(E))
      addLocalsPassed(describeInvocation(E));
    Collector Inner(Analysis, cast<CallExpr>(E)->getDirectCallee(), nullptr);
    // The arguments are accounted for; only constructors are left to run.
    walkEvaluated(Initializer, [&](const Stmt *S) {
      const auto *Construct = dyn_cast<CXXConstructExpr>(S);
      if (Construct &&
          !libraryEffects(Construct, describeInvocation(Construct)))
        isOpaqueLibraryFunction(Construct->getConstructor())
            ? Result.addAnything(true)
            : Result.addCallee(Analysis.ofCalling(Construct->getConstructor()));
      else if (Construct && readsThroughPointer(Construct))
        notePlace({nullptr, Analysis.Ctx.VoidTy.getTypePtr()}, Access::Read,
                  false);
      else if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(S))
        Inner.add(Default);
      else if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(S))
        Inner.add(Default);
      else if (const auto *Invocation = dyn_cast<CallExpr>(S);
               Invocation && withoutMove(Invocation) == Invocation)
        Inner.addCall(Invocation);
      else if (const auto *Bind = dyn_cast<CXXBindTemporaryExpr>(S))
        addDestruction(Bind->getType());
      return true;
    });
    Result.addCallee(Inner.Result);
  }

  void addUnknown(const Invocation &Called) {
    Result.addAnything(!Called.Callee || mayThrow(Called.Callee));
    addLocalsPassed(Called);
  }

  /// A callee's summary names places by type, and so misses the caller's
  /// locals.
  void addLocalsPassed(const Invocation &Called) {
    for (const Operand &Each : Called.Operands)
      if (Each.Writable)
        addLocalsBehind(Each.Value);
  }

  /// A callee may also write through a pointer in an object that it is given,
  /// or after casting `const` away.
  void addLocalsReached(const Expr *Call, const Places &Writes) {
    if (Writes.empty() || !Analysis.InProgress.empty())
      return;
    walkEvaluated(Call, [&](const Stmt *S) {
      const auto *Ref = dyn_cast<DeclRefExpr>(S);
      const VarDecl *Local = Ref ? ownLocal(Ref) : nullptr;
      if (Local && !Local->getType()->isReferenceType() &&
          mayOverlap({nullptr, canonical(Local->getType())}, Writes) &&
          Analysis.Uses.of(Local, In).Modified)
        noteLocal(Local, Access::Write);
      const auto *Cast = dyn_cast<CastExpr>(S);
      return !Cast || Cast->getCastKind() != CK_LValueToRValue;
    });
  }

  Excluded Skip;
};

bool EffectAnalysis::holdsFreshNode(const VarDecl *Var,
                                    const FunctionDecl *In) {
  auto [Entry, IsNew] = Fresh.try_emplace(Var);
  if (IsNew)
    Entry->second = allocationOf(Var, In) != nullptr;
  return Entry->second;
}

Effects EffectAnalysis::of(const Stmt *S, const FunctionDecl *In,
                           Excluded Skip) {
  Collector Collected(*this, In, Skip);
  Collected.add(S);
  for (const UnseenCode *Each :
       Usage.Configs.unseenIn(S ? S->getSourceRange() : SourceRange(), In))
    Collected.addUnseen(*Each);
  Collected.Result.MayThrow &= Ctx.getLangOpts().CXXExceptions;
  return std::move(Collected.Result);
}

Effects EffectAnalysis::ofReading(const Expr *Object, const FunctionDecl *In) {
  Collector Collected(*this, In, nullptr);
  if (!Object->isTypeDependent())
    Collected.addRead(Object);
  return std::move(Collected.Result);
}

const Effects &EffectAnalysis::ofCalling(const FunctionDecl *F) {
  if (F->getDefinition())
    F = F->getDefinition();
  auto [Entry, IsNew] = Summaries.try_emplace(F);
  // A function that calls itself adds only that it might not end.
  static const Effects Looping = [] {
    Effects Result;
    Result.MayTrap = true;
    return Result;
  }();
  if (!IsNew && (InProgress.empty() || InProgress.back() != F))
    return Entry->second;
  if (!IsNew) {
    static const Effects Nothing;
    return isa<CXXDestructorDecl>(F) ? Nothing : Looping;
  }
  Entry->second.addAnything(mayThrow(F));
  const auto *Destructor = dyn_cast<CXXDestructorDecl>(F);
  bool Visible = F->hasBody() || (Destructor && Destructor->isDefaulted());
  if (!Visible || F->isWeak() || Usage.Configs.mayBeRedefined(F) ||
      InProgress.size() == MaxCallDepth)
    return Entry->second;

  InProgress.push_back(F);
  Collector Collected(*this, F, nullptr);
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      Collected.add(Initializer->getInit());
  Collected.add(F->getBody());
  for (const UnseenCode &Each : Usage.Configs.of(F).Unseen)
    Collected.addUnseen(Each);
  if (Destructor) {
    for (const FieldDecl *Field : Destructor->getParent()->fields())
      Collected.Result.addCallee(ofDestroying(Field->getType()));
    for (const CXXBaseSpecifier &Base : Destructor->getParent()->bases())
      if (const CXXDestructorDecl *OfBase = destructorOf(Base.getType()))
        Collected.Result.addCallee(ofCalling(OfBase));
  }
  InProgress.pop_back();
  Collected.Result.MayThrow &= mayThrow(F);
  return Entry->second = std::move(Collected.Result);
}

} // namespace clang::unrecurse
