#include "matchers/Uses.h"
#include "matchers/DependentCalls.h"
#include "matchers/EffectAnalysis.h"
#include "matchers/Types.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

/// Callees are followed this far; beyond, anything may happen.
static constexpr unsigned MaxCallDepth = 12;

Use &Use::operator|=(const Use &Other) {
  Modified |= Other.Modified;
  Escapes |= Other.Escapes;
  LendsContent |= Other.LendsContent;
  Returned |= Other.Returned;
  return *this;
}

static bool allowsWrites(QualType T) {
  if (T->isPointerType() || T->isReferenceType())
    T = T->getPointeeType();
  return !isUnchangeable(T);
}

static bool changesObject(const CXXMethodDecl *Method) {
  return !Method->isConst() ||
         allowsWrites(Method->getFunctionObjectParameterType());
}

/// Follows one address upwards through the expressions around it.
class UseAnalysis::Flow {
public:
  Flow(UseAnalysis &Analysis, const FunctionDecl *In, bool FollowsLocals)
      : Analysis(Analysis), In(In), Parents(Analysis.bodyOf(In).Parents),
        FollowsLocals(FollowsLocals) {}

  /// \p Holds tells whether \p Start has the address as its value, rather
  /// than being the object. Reaching \p Root counts as an escape.
  Use from(const Expr *Start, bool Holds, const Expr *Root = nullptr) {
    IsPointer = Holds;
    for (E = Start; E;) {
      const Stmt *Parent = Parents.lookup(E);
      bool Continues = E == Root || !Parent ? escape() : passesThrough(Parent);
      E = Continues ? dyn_cast<Expr>(Parent) : nullptr;
    }
    return Result;
  }

private:
  bool escape() {
    (InContent ? Result.LendsContent : Result.Escapes) = true;
    if (allowsWrites(E->getType()) && !isa<StringLiteral>(E))
      modify();
    return false;
  }

  void modify() { Result.Modified |= !InContent; }

  bool become(bool Pointer) {
    IsPointer = Pointer;
    return true;
  }

  bool passesThrough(const Stmt *Parent) {
    if (isa<ParenExpr, FullExpr, MaterializeTemporaryExpr, CXXBindTemporaryExpr,
            CXXStdInitializerListExpr, GenericSelectionExpr>(Parent))
      return true;
    if (isPatternRead(Parent))
      return false;
    if (const auto *Cast = dyn_cast<CastExpr>(Parent))
      return throughCast(Cast);
    if (const auto *Member = dyn_cast<MemberExpr>(Parent))
      return throughMember(Member);
    if (const auto *Unary = dyn_cast<UnaryOperator>(Parent))
      return throughUnary(Unary);
    if (const auto *Binary = dyn_cast<BinaryOperator>(Parent))
      return throughBinary(Binary);
    if (isa<ArraySubscriptExpr>(Parent))
      return IsPointer && become(false);
    if (const auto *Choice = dyn_cast<ConditionalOperator>(Parent))
      return E != Choice->getCond();
    if (isa<CallExpr, CXXConstructExpr>(Parent))
      return throughCall(cast<Expr>(Parent));
    if (const auto *Lambda = dyn_cast<LambdaExpr>(Parent))
      return !isAlgorithmArgument(Lambda) && escape();
    if (isa<InitListExpr>(Parent)) {
      if (!IsPointer && allowsWrites(E->getType()))
        modify();
      return become(true);
    }
    if (const auto *Declaration = dyn_cast<DeclStmt>(Parent))
      return intoVariable(Declaration);
    if (isa<ReturnStmt>(Parent))
      Result.Returned = true;
    else if (isa<AsmStmt>(Parent) ||
             (isa<Expr>(Parent) &&
              !isa<UnaryExprOrTypeTraitExpr, CXXNoexceptExpr, CXXTypeidExpr,
                   CXXRewrittenBinaryOperator>(Parent)))
      escape();
    return false;
  }

  /// A template has no conversion nodes to show that a scalar is only read.
  bool isPatternRead(const Stmt *Parent) const {
    QualType T = E->getType();
    if (IsPointer || !In->isDependentContext() ||
        !(T->isPointerType() || T->isArithmeticType()))
      return false;
    if (const auto *Unary = dyn_cast<UnaryOperator>(Parent))
      return !Unary->isIncrementDecrementOp() &&
             Unary->getOpcode() != UO_AddrOf;
    if (const auto *Binary = dyn_cast<BinaryOperator>(Parent))
      return !Binary->isAssignmentOp() || E == Binary->getRHS();
    if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(Parent))
      return Operator->isComparisonOp();
    if (const auto *Invocation = dyn_cast<CallExpr>(Parent))
      return isPassedByValue(Invocation);
    if (isa<ReturnStmt>(Parent))
      return !In->getReturnType()->isReferenceType();
    if (const auto *Declaration = dyn_cast<DeclStmt>(Parent))
      return !initialized(Declaration)->getType()->isReferenceType();
    return isa<CXXDependentScopeMemberExpr, UnresolvedMemberExpr,
               ArraySubscriptExpr, CXXDeleteExpr>(Parent);
  }

  bool isPassedByValue(const CallExpr *Invocation) const {
    std::optional<DependentCall> Target = resolveDependent(Invocation, In);
    if (!Target)
      return false;
    for (auto [Argument, Parameter] :
         llvm::zip(Invocation->arguments(), Target->Callee->parameters()))
      if (Argument == E)
        return !Parameter->getType()->isReferenceType();
    return false;
  }

  bool throughCast(const CastExpr *Cast) {
    switch (Cast->getCastKind()) {
    case CK_LValueToRValue:
      return IsPointer;
    case CK_ArrayToPointerDecay:
      return become(true);
    case CK_ToVoid:
    case CK_PointerToBoolean:
      return false;
    case CK_PointerToIntegral:
    case CK_Dependent:
      return escape();
    default:
      return true;
    }
  }

  bool throughMember(const MemberExpr *Member) {
    const ValueDecl *D = Member->getMemberDecl();
    if (isa<CXXMethodDecl>(D)) {
      if (Member->isArrow())
        IsPointer = false;
      return true;
    }
    if (!isa<FieldDecl>(D))
      return false;
    if (IsPointer && !Member->isArrow())
      return true;
    return !D->getType()->isReferenceType() && become(false);
  }

  bool throughUnary(const UnaryOperator *Unary) {
    if (Unary->isIncrementDecrementOp()) {
      if (!IsPointer)
        modify();
      return IsPointer || Unary->isGLValue();
    }
    if (Unary->getOpcode() == UO_AddrOf)
      return IsPointer ? escape() : become(true);
    if (Unary->getOpcode() == UO_Deref)
      return become(false);
    return Unary->getOpcode() != UO_LNot;
  }

  bool throughBinary(const BinaryOperator *Binary) {
    if (Binary->isAssignmentOp()) {
      if (E != Binary->getLHS())
        return IsPointer && escape();
      if (!IsPointer)
        modify();
      return Binary->isGLValue();
    }
    if (Binary->isCommaOp())
      return E == Binary->getRHS();
    if (Binary->isPtrMemOp() || Binary->isTypeDependent())
      return escape();
    return Binary->getType()->isPointerType();
  }

  const VarDecl *initialized(const DeclStmt *Declaration) const {
    const VarDecl *Last = nullptr;
    for (const Decl *D : Declaration->decls())
      if (isa<VarDecl>(D) && (!Last || Last->getInit() != E))
        Last = cast<VarDecl>(D);
    return Last;
  }

  bool intoVariable(const DeclStmt *Declaration) {
    const VarDecl *Var = initialized(Declaration);
    if (!FollowsLocals || !Var || !Var->hasLocalStorage() ||
        isa<DecompositionDecl>(Var))
      return escape();
    Result |= Analysis.behind(Var, IsPointer, In);
    return false;
  }

  /// The standard algorithms are done with a lambda when they return.
  bool isAlgorithmArgument(const LambdaExpr *Lambda) const {
    const Stmt *Parent = Parents.lookup(Lambda);
    while (isa_and_nonnull<Expr>(Parent) && bare(cast<Expr>(Parent)) == Lambda)
      Parent = Parents.lookup(Parent);
    const auto *Invocation = dyn_cast_or_null<CallExpr>(Parent);
    return Invocation && !stdCallee(Invocation).empty() &&
           (isStdHandle(Invocation->getType()) ||
            Invocation->getType()->isScalarType() ||
            Invocation->getType()->isVoidType() ||
            stdCallee(Invocation) == "for_each");
  }

  /// The parameter that E is passed as; null for the object or a `...`.
  struct Position {
    const FunctionDecl *Callee = nullptr;
    const ParmVarDecl *Parameter = nullptr;
    bool IsObject = false;
  };

  Position positionIn(const Expr *Invocation) const {
    Position At;
    ArrayRef<const Expr *> Arguments;
    if (const auto *Construct = dyn_cast<CXXConstructExpr>(Invocation)) {
      At.Callee = Construct->getConstructor();
      Arguments = {Construct->getArgs(), Construct->getNumArgs()};
    } else {
      const auto *Plain = cast<CallExpr>(Invocation);
      At.Callee = Plain->getDirectCallee();
      Arguments = {Plain->getArgs(), Plain->getNumArgs()};
      const auto *Method = dyn_cast_or_null<CXXMethodDecl>(At.Callee);
      if (isa<CXXOperatorCallExpr>(Plain) && Method &&
          !Method->isExplicitObjectMemberFunction())
        Arguments = Arguments.drop_front();
    }
    size_t Index = llvm::find(Arguments, E) - Arguments.begin();
    At.IsObject = Index == Arguments.size();
    if (At.Callee && At.Callee->getDefinition())
      At.Callee = At.Callee->getDefinition();
    if (At.Callee && !At.IsObject && Index < At.Callee->getNumParams())
      At.Parameter = At.Callee->getParamDecl(Index);
    return At;
  }

  bool throughCall(const Expr *Invocation) {
    Position At = positionIn(Invocation);
    if (!At.Callee || Analysis.RecursiveCalls.contains(Invocation))
      return escape();
    if (At.Callee->isInStdNamespace() && withoutMove(Invocation) != Invocation)
      return true;
    const auto *Method = dyn_cast<CXXMethodDecl>(At.Callee);
    if (At.IsObject ? Method && changesObject(Method) && !IsPointer
                    : allowsWrites(E->getType()) &&
                          !(At.Parameter && !IsPointer &&
                            !allowsWrites(At.Parameter->getType())))
      modify();
    if (Method && Method->isTrivial())
      return throughTrivialMember(Method, At);
    if (isInSystemHeader(At.Callee) || At.Callee->getBuiltinID())
      return throughLibrary(Invocation, At);
    if (!At.Callee->hasBody() || (Method && Method->isVirtual()) ||
        (!At.IsObject && !At.Parameter) || (At.IsObject && IsPointer))
      return escape();
    return throughVisible(Invocation, At);
  }

  bool throughTrivialMember(const CXXMethodDecl *Method, const Position &At) {
    if (isa<CXXConstructorDecl>(Method))
      return IsPointer;
    return At.IsObject ? !isa<CXXDestructorDecl>(Method)
                       : IsPointer && escape();
  }

  bool throughVisible(const Expr *Invocation, const Position &At) {
    // A lambda's `this` is not its closure, which it cannot name.
    if (At.IsObject && cast<CXXMethodDecl>(At.Callee)->getParent()->isLambda())
      return Invocation->isGLValue();
    Use Inner =
        Analysis.behind(At.Parameter, At.IsObject || IsPointer, At.Callee);
    if (Inner.Escapes)
      return escape();
    Result.LendsContent |= Inner.LendsContent;
    // An object may hand out what it owns through pointers that it holds.
    bool Owns = !IsPointer && destructorOf(objectType());
    if (!Inner.Returned && Owns)
      InContent = true;
    return (Inner.Returned || Owns) && intoResult(Invocation);
  }

  QualType objectType() const {
    const auto *Member = dyn_cast<MemberExpr>(E->IgnoreParens());
    if (Member && isa<CXXMethodDecl>(Member->getMemberDecl()))
      return Member->getBase()->getType();
    return E->getType();
  }

  bool intoResult(const Expr *Invocation) {
    if (Invocation->isGLValue())
      return !IsPointer || mayBorrow(Invocation->getType()) || become(false);
    return mayBorrow(Invocation->getType()) && become(true);
  }

  bool throughLibrary(const Expr *Invocation, const Position &At) {
    const auto *Method = dyn_cast<CXXMethodDecl>(At.Callee);
    QualType Class;
    if (Method && Method->isInstance())
      Class = Method->getFunctionObjectParameterType();
    if (At.IsObject && !Class.isNull())
      return throughLibraryObject(Invocation, Class);
    bool IsCopy =
        At.Parameter && Method &&
        isSameUnqualified(At.Parameter->getType().getNonReferenceType(), Class);
    if (IsCopy && !IsPointer)
      return false;
    if (isa<CXXConstructorDecl>(At.Callee))
      return (IsPointer || !copiesElements(Class)) && intoResult(Invocation);
    if (mayKeepArgument(At.Callee, Class))
      return escape();
    if (!Class.isNull())
      return false;
    if (!IsPointer && copiesElements(Invocation->getType()) &&
        !Invocation->isGLValue())
      return false;
    return !isStdStream(Invocation->getType()) && intoResult(Invocation);
  }

  bool throughLibraryObject(const Expr *Invocation, QualType Class) {
    bool SameClass = isSameUnqualified(Invocation->getType(), Class);
    if (isStdHandle(Class)) {
      if (IsPointer && Invocation->isGLValue() && !SameClass)
        return become(false);
      return IsPointer ? intoResult(Invocation)
                       : SameClass && Invocation->isGLValue();
    }
    if (!ownedType(Class).isNull() && !SameClass) {
      const auto *Member = dyn_cast<CXXMemberCallExpr>(Invocation);
      if (Member && nameOf(Member->getMethodDecl()) == "release")
        return false;
      InContent = true;
    }
    return intoResult(Invocation);
  }

  /// Whether \p T, built from an object, has copies and not references in it.
  bool copiesElements(QualType T) const {
    if (QualType Owned = ownedType(T); !Owned.isNull())
      return E->getType()->isScalarType() ||
             !ownedType(E->getType()).isNull() || !mayBorrow(Owned);
    return isStdValue(T) && llvm::none_of(typeArguments(T), [&](QualType Part) {
             return Part->isReferenceType() ||
                    (!isSameUnqualified(Part, E->getType()) &&
                     !E->getType()->isScalarType() && mayBorrow(Part) &&
                     stdClassName(Part) != "allocator");
           });
  }

  bool mayKeepArgument(const FunctionDecl *Callee, QualType Class) const {
    if (!Class.isNull())
      return !isStdStream(Class) && !isStdHandle(Class) &&
             (IsPointer ? mayBorrow(Class) : !copiesElements(Class));
    StringRef Name = nameOf(Callee);
    if (Callee->isExternC() || Callee->getBuiltinID())
      return !Callee->getBuiltinID() || Name.starts_with("strto");
    return IsPointer &&
           (Name == "swap" || Name == "exchange" || Name.starts_with("fill"));
  }

  UseAnalysis &Analysis;
  const FunctionDecl *In;
  const ParentLinks &Parents;
  /// In a callee a local ends with the call, so it is no place to escape to.
  bool FollowsLocals;
  const Expr *E = nullptr;
  bool IsPointer = false;
  bool InContent = false;
  Use Result;
};

UseAnalysis::Body::Body(const FunctionDecl *F) {
  SmallVector<Stmt *, 4> Roots{F->getBody()};
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      Roots.push_back(Initializer->getInit());
  for (Stmt *Root : Roots)
    walk(Root, [&](const Stmt *S) {
      for (const Stmt *Child : S->children())
        if (Child)
          Parents[Child] = S;
      if (const auto *Ref = dyn_cast<DeclRefExpr>(S)) {
        const auto *Binding = dyn_cast<BindingDecl>(Ref->getDecl());
        References[Binding ? Binding->getDecomposedDecl() : Ref->getDecl()]
            .push_back(Ref);
      } else if (const auto *This = dyn_cast<CXXThisExpr>(S)) {
        References[nullptr].push_back(This);
      }
      return true;
    });
}

const UseAnalysis::Body &UseAnalysis::bodyOf(const FunctionDecl *F) {
  return Bodies.try_emplace(F, F).first->second;
}

Use UseAnalysis::behind(const ValueDecl *Holder, bool IsPointer,
                        const FunctionDecl *Callee) {
  const Use Anything{true, true, true, true};
  if (Depth == MaxCallDepth)
    return Anything;
  // A cycle meets the entry while it still says that anything may happen.
  auto [Entry, IsNew] =
      Summaries.try_emplace({Holder, IsPointer, Callee}, Anything);
  if (!IsNew)
    return Entry->second;
  llvm::SaveAndRestore Deeper(Depth, Depth + 1);
  Use Result;
  for (const Expr *Reference : bodyOf(Callee).References.lookup(Holder))
    Result |= Flow(*this, Callee, true).from(Reference, IsPointer);
  return Entry->second = Result;
}

Use UseAnalysis::of(const ValueDecl *Variable, const FunctionDecl *In) {
  if (auto Known = Own.find({Variable, In}); Known != Own.end())
    return Known->second;
  Use Result;
  for (const Expr *Reference : bodyOf(In).References.lookup(Variable))
    Result |= Flow(*this, In, false).from(Reference, false);
  if (const auto *Var = dyn_cast<VarDecl>(Variable); Var && Var->getInit())
    if (const auto *Construct =
            dyn_cast<CXXConstructExpr>(Var->getInit()->IgnoreImplicit()))
      if (const FunctionDecl *Constructor =
              Construct->getConstructor()->getDefinition();
          Constructor && !isInSystemHeader(Constructor))
        Result.Escapes |= behind(nullptr, true, Constructor).Escapes;
  return Own[{Variable, In}] = Result;
}

bool UseAnalysis::sharesPointee(const VarDecl *Pointer,
                                const FunctionDecl *In) {
  Use Uses = Pointer->getType()->isPointerType() ? behind(Pointer, true, In)
                                                 : of(Pointer, In);
  const Expr *Allocation = allocationOf(Pointer, In);
  if (!Allocation)
    return true;
  const Expr *Made = initializerBehind(bare(Allocation));
  bool Copied =
      stdClassName(Pointer->getType()) == "shared_ptr" &&
      llvm::any_of(bodyOf(In).References.lookup(Pointer), [&](const Expr *Use) {
        const Stmt *Above = Use;
        do
          Above = bodyOf(In).Parents.lookup(Above);
        while (isa<Expr>(Above) && bare(cast<Expr>(Above)) == Use);
        return !isa<MemberExpr, ReturnStmt>(Above);
      });
  return Uses.Escapes || Uses.LendsContent || Copied ||
         findNode(Made ? Made : Allocation, [&](const Stmt *S) {
           const auto *Construct = dyn_cast<CXXConstructExpr>(S);
           if (!Construct || Construct->getConstructor()->isTrivial() ||
               isInSystemHeader(Construct->getConstructor()))
             return false;
           const FunctionDecl *Constructor =
               Construct->getConstructor()->getDefinition();
           return !Constructor || behind(nullptr, true, Constructor).Escapes;
         });
}

bool UseAnalysis::outlives(const Expr *Temporary, const Expr *Root,
                           const FunctionDecl *In) {
  return Flow(*this, In, false).from(Temporary, false, Root).isLent();
}

} // namespace clang::unrecurse
