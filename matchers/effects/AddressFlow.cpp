// The part of UseAnalysis that follows the address of an object upwards through
// the expressions around one of its uses.
#include "matchers/ast/DependentCalls.h"
#include "matchers/ast/Types.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/effects/Allocations.h"
#include "matchers/effects/Library.h"
#include "matchers/effects/Uses.h"

namespace clang::unrecurse {

static bool allowsWrites(QualType T) {
  if (T->isPointerType() || T->isReferenceType())
    T = T->getPointeeType();
  return !isUnchangeable(T);
}

static bool changesObject(const CXXMethodDecl *Method) {
  return !Method->isConst() ||
         allowsWrites(Method->getFunctionObjectParameterType());
}

/// Each `through` function takes one step from E to its parent, and returns
/// whether the address gets that far.
class UseAnalysis::Flow {
public:
  Flow(UseAnalysis &Analysis, const FunctionDecl *In, bool FollowsLocals)
      : Analysis(Analysis), In(In), Parents(Analysis.bodyOf(In).Parents),
        FollowsLocals(FollowsLocals) {}

  Use from(const Expr *Start, bool StartsAsPointer,
           const Expr *Root = nullptr) {
    IsPointer = StartsAsPointer;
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
            GenericSelectionExpr>(Parent))
      return true;
    // The list points at its array.
    if (isa<CXXStdInitializerListExpr>(Parent))
      return isCopiedByContainer(Parent) || become(true);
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
      // An element is reached through a second address, which is not followed.
      if (IsPointer && cast<Expr>(Parent)->getType()->isArrayType())
        return escape();
      return become(true);
    }
    if (isa_and_nonnull<StmtExpr>(Parents.lookup(Parent)) &&
        cast<CompoundStmt>(Parent)->body_back() == E)
      return IsPointer && escape();
    if (const auto *Declaration = dyn_cast<DeclStmt>(Parent))
      return intoVariable(Declaration);
    if (isa<ReturnStmt>(Parent) && !isInLambda(Parent))
      Result.Returned = true;
    else if (isa<AsmStmt, CapturedStmt, ReturnStmt>(Parent) ||
             (isa<Expr>(Parent) &&
              !isa<UnaryExprOrTypeTraitExpr, CXXNoexceptExpr, CXXTypeidExpr,
                   CXXRewrittenBinaryOperator>(Parent)))
      escape();
    return false;
  }

  bool isCopiedByContainer(const Stmt *List) const {
    const auto *User = dyn_cast_or_null<Expr>(Parents.lookup(List));
    return isa_and_nonnull<CallExpr, CXXConstructExpr>(User) &&
           isStdValue(describeInvocation(User).Class);
  }

  bool isInLambda(const Stmt *S) const {
    while (S && !isa<LambdaExpr>(S))
      S = Parents.lookup(S);
    return S;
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
      return isOperandRead(Binary->getOpcode(), E == Binary->getRHS());
    if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(Parent))
      return Operator->isInfixBinaryOp()
                 ? isOperandRead(BinaryOperator::getOverloadedOpcode(
                                     Operator->getOperator()),
                                 E == Operator->getArg(1))
                 : Operator->getOperator() == OO_Subscript;
    if (const auto *Cast = dyn_cast<ExplicitCastExpr>(Parent))
      return Cast->getTypeAsWritten()->isPointerType() ||
             (isa<CXXStaticCastExpr>(Cast) && T->isArithmeticType() &&
              !Cast->getTypeAsWritten()->isReferenceType());
    if (const auto *Invocation = dyn_cast<CallExpr>(Parent))
      return isPassedByValue(Invocation);
    if (isa<ReturnStmt>(Parent))
      return !In->getReturnType()->isReferenceType();
    if (const auto *Declaration = dyn_cast<DeclStmt>(Parent))
      return !initialized(Declaration)->getType()->isReferenceType();
    return isa<CXXDependentScopeMemberExpr, UnresolvedMemberExpr,
               ArraySubscriptExpr, CXXDeleteExpr>(Parent);
  }

  /// `in >> n` writes to its right side.
  bool isOperandRead(BinaryOperatorKind Operator, bool IsRight) const {
    return IsRight ? Operator != BO_Shr && Operator != BO_Comma
                   : !BinaryOperator::isAssignmentOp(Operator);
  }

  bool isPassedByValue(const CallExpr *Invocation) const {
    if (Analysis.CopiedArguments.contains(E))
      return true;
    std::optional<DependentCall> Target = resolveDependent(Invocation, In);
    if (!Target)
      return false;
    for (auto [Argument, Parameter] :
         llvm::zip(Invocation->arguments(), Target->Callee->parameters()))
      if (Argument == E)
        return !Parameter->getType()->isReferenceType();
    return false;
  }

  /// Whether another configuration may pass the object that \p Read reads.
  bool mayBindElsewhere(const CastExpr *Read) const {
    const auto *Call = dyn_cast_or_null<CallExpr>(Parents.lookup(Read));
    return Call && Call->getDirectCallee() &&
           !Analysis.RecursiveCalls.contains(Call) &&
           mayTakeReference(Call->getDirectCallee(), Analysis.Configs.Files);
  }

  bool throughCast(const CastExpr *Cast) {
    switch (Cast->getCastKind()) {
    case CK_LValueToRValue:
      return IsPointer || (mayBindElsewhere(Cast) && escape());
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
      if (IsPointer && E == Binary->getRHS() &&
          Analysis.ReturnedValues.contains(bare(E))) {
        Result.Returned = true;
        return false;
      }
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
    return Invocation && callsAlgorithm(Invocation);
  }

  /// How E is passed to a callee. Parameter is null for the object or a `...`.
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
    // These are known by name, also where a template leaves them unresolved.
    if (!At.Callee && llvm::is_contained({"forward", "max", "min", "move"},
                                         stdCallee(Invocation)))
      return true;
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
    if (keepsNoOperand(At.Callee) || (At.IsObject && isStdStream(objectType())))
      return throughLibrary(Invocation, At);
    if (!At.Callee->hasBody() || (Method && Method->isVirtual()) ||
        At.Callee->isWeak() || Analysis.Configs.mayBeRedefined(At.Callee) ||
        mayCallOtherFunction(Invocation, In, Analysis.Configs) ||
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

  /// Whether \p Operator hands out the address of a copy in its closure.
  bool lendsCapture(const CXXMethodDecl *Operator) {
    return llvm::any_of(
        Operator->getParent()->captures(), [&](const LambdaCapture &Each) {
          if (Each.getCaptureKind() != LCK_ByCopy)
            return Each.getCaptureKind() == LCK_StarThis;
          return Analysis.behind(Each.getCapturedVar(), false, Operator)
              .isLent();
        });
  }

  bool throughVisible(const Expr *Invocation, const Position &At) {
    // A lambda's `this` is not its closure, which it cannot name.
    if (At.IsObject && cast<CXXMethodDecl>(At.Callee)->getParent()->isLambda())
      return lendsCapture(cast<CXXMethodDecl>(At.Callee))
                 ? escape()
                 : Invocation->isGLValue();
    Use Inner =
        Analysis.behind(At.Parameter, At.IsObject || IsPointer, At.Callee);
    if (Inner.Escapes)
      return escape();
    Result.LendsContent |= Inner.LendsContent;
    // The callee may cast its `const` away.
    if (Inner.Modified)
      modify();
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
      return (IsPointer || !isCopiedInto(Class, At)) && becomePartOf(Class);
    if (!Class.isNull())
      return mayKeepArgument(Class, At) && escape();
    if (isFactory(Invocation))
      return (IsPointer ||
              !Analysis.onlyCopies(ownedType(Invocation->getType()),
                                   E->getType())) &&
             escape();
    if (IsPointer &&
        llvm::is_contained({"exchange", "swap"}, nameOf(At.Callee)))
      return escape();
    // Its second argument may be converted to a pointer or a view.
    if (nameOf(At.Callee) == "exchange" && mayBorrow(Invocation->getType()) &&
        !isSameUnqualified(Invocation->getType(), E->getType()))
      return escape();
    if (!IsPointer && !Invocation->isGLValue() &&
        isStdValue(Invocation->getType()) &&
        isCopiedInto(Invocation->getType(), At))
      return false;
    return !isStdStream(Invocation->getType()) && intoResult(Invocation);
  }

  /// An owner that is made from an address holds it, as a view does.
  bool becomePartOf(QualType Class) {
    if (isStdValue(Class) && mayBorrow(Class))
      return escape();
    return (mayBorrow(Class) || !ownedType(Class).isNull()) && become(true);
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

  /// Whether \p Class, given the object E, takes a copy and no reference.
  bool isCopiedInto(QualType Class, const Position &At) const {
    if (!ownedType(Class).isNull())
      return !ownedType(E->getType()).isNull() || E->getType()->isScalarType();
    // Only a template hands its argument to the constructor of an element.
    QualType Made = At.Callee->getPrimaryTemplate() || !At.Parameter
                        ? Class
                        : At.Parameter->getType().getNonReferenceType();
    return isStdValue(Class) &&
           llvm::none_of(
               typeArguments(Class),
               [](QualType Part) { return Part->isReferenceType(); }) &&
           Analysis.onlyCopies(Made, E->getType());
  }

  bool mayKeepArgument(QualType Class, const Position &At) const {
    if (isStdStream(Class))
      return false;
    if (!IsPointer)
      return !isStdHandle(Class) && !isCopiedInto(Class, At);
    return mayBorrow(Class) || !ownedType(Class).isNull() ||
           (At.Callee->getPrimaryTemplate() &&
            nameOf(At.Callee).contains("emplace") &&
            stdClassName(typeArguments(Class)[0]) != "basic_string");
  }

  UseAnalysis &Analysis;
  const FunctionDecl *In;
  const ParentLinks &Parents;
  bool FollowsLocals;
  const Expr *E = nullptr;
  /// E has the address as its value, rather than being the object.
  bool IsPointer = false;
  /// The address is that of something the object owns, not of the object.
  bool InContent = false;
  Use Result;
};

Use UseAnalysis::follow(const Expr *Start, bool IsPointer,
                        const FunctionDecl *In, bool FollowsLocals,
                        const Expr *Root) {
  return Flow(*this, In, FollowsLocals).from(Start, IsPointer, Root);
}

} // namespace clang::unrecurse
