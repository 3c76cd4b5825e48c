#include "matchers/effects/EffectAnalysis.h"
#include "matchers/ast/Types.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/effects/Factories.h"
#include "matchers/effects/Library.h"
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

/// The standard library's own code reaches its containers in ways that the
/// effects of the listed functions do not mention. So its bodies are only read
/// where they have nothing but numbers to work on.
static bool isOpaqueLibraryFunction(const FunctionDecl *F) {
  const auto *Method = dyn_cast<CXXMethodDecl>(F);
  return isInStandardLibrary(F) &&
         ((Method && Method->isInstance()) ||
          !llvm::all_of(F->parameters(), [](const ParmVarDecl *Each) {
            return Each->getType().getNonReferenceType()->isArithmeticType();
          }));
}

/// Whether objects of any type may be made in the array \p T.
static bool providesStorage(const Type *T) {
  const Type *Element = T->getBaseElementTypeUnsafe();
  return T->isArrayType() &&
         (Element->isSpecificBuiltinType(BuiltinType::UChar) ||
          Element->isStdByteType() ||
          (T->isIncompleteArrayType() && Element->isCharType()));
}

class EffectAnalysis::Collector {
public:
  Collector(EffectAnalysis &Analysis, const FunctionDecl *In, Excluded Skip)
      : Analysis(Analysis), In(In), Skip(Skip) {}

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

  Effects Result;

private:
  enum class Access { Read, Write };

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

  /// An owner that is a temporary, a new node or the result of a recursive call
  /// is handed on, or is not the last one.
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

  void addCall(const Expr *E) {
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

  /// A callee's summary speaks of types, and so misses the caller's locals.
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

  /// A write through \p Address may change any local whose address is in it.
  void addLocalsBehind(const Expr *Address) {
    walk(Address, [&](const Stmt *S) {
      if (isa<Expr>(S))
        noteIfPrivate(cast<Expr>(S), Access::Write);
      const auto *Ref = dyn_cast<DeclRefExpr>(S);
      const VarDecl *Local = Ref ? ownLocal(Ref) : nullptr;
      if (Local && !Local->getType()->isReferenceType())
        noteLocal(Local, Access::Write);
      const auto *Cast = dyn_cast<CastExpr>(S);
      const auto *E = dyn_cast<Expr>(S);
      return E && !isUnchangeable(E->getType()) &&
             !(Cast && Cast->getCastKind() == CK_LValueToRValue);
    });
  }

  void noteOperand(const Operand &Each, Access How) {
    if (Each.IsPointer)
      notePointee(Each.Value->IgnoreParenCasts(), How);
    else
      note(Each.Value, How);
  }

  static const Type *canonical(QualType T) {
    return T.getNonReferenceType().getCanonicalType().getTypePtr();
  }

  const VarDecl *ownLocal(const DeclRefExpr *Ref) const {
    const ValueDecl *D = Ref->getDecl();
    if (const auto *Binding = dyn_cast<BindingDecl>(D))
      D = Binding->getDecomposedDecl();
    const auto *Var = dyn_cast<VarDecl>(D);
    return Var && Var->hasLocalStorage() &&
                   !Ref->refersToEnclosingVariableOrCapture()
               ? Var
               : nullptr;
  }

  void notePlace(Place Where, Access How, bool Direct) {
    // Bytes may be those of any object.
    const auto *Field = dyn_cast_or_null<FieldDecl>(Where.Name);
    if (providesStorage(Where.Of) ||
        (Field ? Analysis.Usage.isPunned(canonical(
                     Analysis.Ctx.getCanonicalTagType(Field->getParent())))
               : !Where.Name &&
                     (Where.Of->isCharType() || Where.Of->isStdByteType() ||
                      Analysis.Usage.isPunned(Where.Of))))
      Where = {nullptr, Analysis.Ctx.VoidTy.getTypePtr()};
    (How == Access::Read ? Result.Reads : Result.Writes).insert(Where);
    if (!Direct)
      Result.Indirect.insert(Where);
  }

  void noteLocal(const VarDecl *Local, Access How) {
    if (How == Access::Write)
      Result.LocalWrites.insert(Local);
    // Only the function under analysis has locals that others care about.
    if (Analysis.InProgress.empty() && Analysis.Uses.of(Local, In).Escapes)
      notePlace({Local, canonical(Local->getType())}, How, false);
  }

  /// The variable or `this` behind `p`, `p.get()` or `p.operator->()`.
  static const Expr *pointerOrigin(const Expr *Pointer) {
    Pointer = bare(Pointer);
    if (!isa<CallExpr>(Pointer))
      return Pointer;
    Invocation Called = describeInvocation(Pointer);
    // `*owner` may be a pointer too, which leads elsewhere.
    if (Called.HasObject && !ownedType(Called.Class).isNull() &&
        !(Pointer->isGLValue() && !linkedType(Pointer->getType()).isNull()))
      return bare(Called.Operands[0].Value);
    return Pointer;
  }

  /// Whether nobody else can know the object. It then counts as a part of the
  /// local that points at it.
  bool noteIfPrivate(const Expr *Origin, Access How) {
    if (isa<CXXThisExpr>(Origin))
      return isa<CXXConstructorDecl, CXXDestructorDecl>(In);
    const VarDecl *Var = variableOf(Origin);
    // What a callee does to a node of its own making, no caller saw before.
    if (!Analysis.holdsFreshNode(Var, In) ||
        (Analysis.InProgress.empty() && Analysis.Uses.sharesPointee(Var, In)))
      return false;
    if (How == Access::Write)
      Result.LocalWrites.insert(Var);
    return true;
  }

  void noteDereference(const Expr *Origin) {
    if (const VarDecl *Var = variableOf(Origin))
      Result.Dereferenced.insert(Var);
    else if (!isa<CXXThisExpr>(Origin))
      Result.MayTrap = true;
  }

  void notePointee(const Expr *Pointer, Access How) {
    const Expr *Origin = pointerOrigin(Pointer);
    const auto *Address = dyn_cast<UnaryOperator>(Origin);
    if (Origin->getType()->isArrayType() || Origin->getType()->isVectorType())
      return note(Origin, How);
    if (Address && Address->getOpcode() == UO_AddrOf)
      return note(Address->getSubExpr(), How);
    QualType T = linkedType(Pointer->getType());
    if (noteIfPrivate(Origin, How) || T.isNull())
      return;
    noteDereference(Origin);
    if (How == Access::Write && Pointer->isPRValue())
      addLocalsBehind(Pointer);
    notePlace({nullptr, canonical(T)}, How, false);
  }

  void noteMember(const MemberExpr *Member, Access How) {
    const ValueDecl *D = Member->getMemberDecl();
    const auto *Field = dyn_cast<FieldDecl>(D);
    if (D->getType()->isReferenceType())
      return notePlace({nullptr, canonical(D->getType())}, How, false);
    if (!Field)
      return noteGlobal(D, How);
    if (Field->getParent()->isUnion())
      return Member->isArrow() ? notePointee(Member->getBase(), How)
                               : note(Member->getBase(), How);
    const Expr *Origin = pointerOrigin(Member->getBase());
    const VarDecl *Var = variableOf(Origin);
    if (!Member->isArrow() && !(Var && Var->getType()->isReferenceType()) &&
        !isa<UnaryOperator, CallExpr>(bare(Member->getBase())))
      return note(Member->getBase(), How);
    if (Member->isArrow() && noteIfPrivate(Origin, How))
      return;
    if (Member->isArrow() || !Var)
      noteDereference(Origin);
    if (How == Access::Write)
      addLocalsBehind(Member->getBase());
    notePlace({Field, canonical(Field->getType())}, How,
              isa_and_nonnull<ParmVarDecl>(Var) || isa<CXXThisExpr>(Origin));
  }

  void noteVariable(const DeclRefExpr *Ref, Access How) {
    const ValueDecl *D = Ref->getDecl();
    const VarDecl *Local = ownLocal(Ref);
    // Such as `optind`, which input and output may change.
    Result.Observable |=
        isa<VarDecl>(D) && cast<VarDecl>(D)->isExternC() && isInSystemHeader(D);
    // It may name what a reference in a local refers to.
    if (const auto *Binding = dyn_cast<BindingDecl>(D);
        Binding && Binding->getBinding() &&
        (!Local || mayBorrow(Local->getType())))
      note(Binding->getBinding(), How);
    if ((Local ? Local : D)->getType()->isReferenceType())
      notePlace({nullptr, canonical(Ref->getType())}, How, false);
    else if (Local)
      noteLocal(Local, How);
    else if (How == Access::Write ||
             !isUnchangeable(Analysis.Ctx.getBaseElementType(D->getType())))
      noteGlobal(D, How);
  }

  void noteGlobal(const ValueDecl *D, Access How) {
    notePlace({cast<ValueDecl>(D->getCanonicalDecl()), canonical(D->getType())},
              How, false);
  }

  /// Records an access to the object that \p E designates.
  void note(const Expr *E, Access How) {
    Result.Observable |=
        E->getType().isVolatileQualified() || E->getType()->isAtomicType();
    E = withoutMove(E);
    if (E->isPRValue() || isa<StringLiteral, PredefinedExpr>(E))
      return;
    const auto *Unary = dyn_cast<UnaryOperator>(E);
    const auto *Binary = dyn_cast<BinaryOperator>(E);
    if (const auto *Ref = dyn_cast<DeclRefExpr>(E)) {
      noteVariable(Ref, How);
    } else if (const auto *Member = dyn_cast<MemberExpr>(E)) {
      noteMember(Member, How);
    } else if (const auto *Element = dyn_cast<ArraySubscriptExpr>(E)) {
      Result.MayTrap = true;
      notePointee(Element->getBase(), How);
    } else if (Unary) {
      Unary->getOpcode() == UO_Deref ? notePointee(Unary->getSubExpr(), How)
                                     : note(Unary->getSubExpr(), How);
    } else if (Binary && !Binary->isPtrMemOp()) {
      note(Binary->isCommaOp() ? Binary->getRHS() : Binary->getLHS(), How);
    } else if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) {
      note(Choice->getTrueExpr(), How);
      note(Choice->getFalseExpr(), How);
    } else {
      noteResult(E, How);
    }
  }

  void noteResult(const Expr *E, Access How) {
    StringRef Name = stdCallee(E);
    if (How == Access::Read && (Name == "min" || Name == "max"))
      return;
    if (isa<CallExpr>(E)) {
      Invocation Called = describeInvocation(E);
      if (Called.HasObject && isStdValue(Called.Class) &&
          !Called.Operands[0].IsPointer)
        return note(Called.Operands[0].Value, How);
    }
    Result.MayTrap = true;
    if (How == Access::Write)
      addLocalsBehind(E);
    notePlace({nullptr, canonical(E->getType())}, How, false);
  }

  EffectAnalysis &Analysis;
  const FunctionDecl *In;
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
