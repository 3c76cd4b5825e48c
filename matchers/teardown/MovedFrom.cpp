#include "matchers/teardown/MovedFrom.h"
#include "matchers/ast/Types.h"
#include "matchers/teardown/Releases.h"

namespace clang::unrecurse {

/// An integer constant; a null pointer counts as 0.
static std::optional<int64_t> constantOf(const Expr *E, ASTContext &Ctx) {
  if (isNullValue(E, Ctx))
    return 0;
  Expr::EvalResult Result;
  return E->EvaluateAsInt(Result, Ctx) ? Result.Val.getInt().tryExtValue()
                                       : std::nullopt;
}

static bool holds(int64_t Left, BinaryOperatorKind Comparison, int64_t Right) {
  return Left == Right  ? llvm::is_contained({BO_EQ, BO_LE, BO_GE}, Comparison)
         : Left < Right ? llvm::is_contained({BO_NE, BO_LE, BO_LT}, Comparison)
                        : llvm::is_contained({BO_NE, BO_GE, BO_GT}, Comparison);
}

namespace {

/// What a move constructor evidently leaves in the fields of its source.
class MovedFromState {
public:
  explicit MovedFromState(const CXXConstructorDecl *Move)
      : Ctx(Move->getASTContext()), Source(Move->getParamDecl(0)) {
    for (const CXXCtorInitializer *Initializer : Move->inits())
      addInitializer(bare(Initializer->getInit()));
    const auto *Body = dyn_cast<CompoundStmt>(Move->getBody());
    if (!Body || findNode(Body, llvm::IsaPred<ReturnStmt, GotoStmt>))
      return;
    for (const Stmt *Each : Body->body())
      if (auto [Target, Value] = assignmentSides(Each); Target)
        set(Target, constantOf(Value, Ctx));
      else if (mentions(Each, Source))
        Values.clear();
  }

  bool isEmpty(const FieldDecl *Field) const {
    return Values.lookup(Field) == 0;
  }

  /// Whether \p S, a statement of the destructor, does nothing.
  bool skips(const Stmt *S) const {
    const auto *If = dyn_cast<IfStmt>(S);
    return isEmpty(releasedBy(S)) ||
           (If && !If->getElse() && !If->getInit() && isFalse(If->getCond()));
  }

private:
  void set(const Expr *Target, std::optional<int64_t> Value) {
    const auto *Member = dyn_cast<MemberExpr>(bare(Target));
    if (Member && variableOf(Member->getBase()) == Source)
      Values[Member->getMemberDecl()] = Value;
  }

  void addInitializer(const Expr *Value) {
    if (!isa<CallExpr>(Value) && writtenArguments(Value).size() == 1)
      Value = bare(writtenArguments(Value)[0]);
    SmallVector<const Expr *, 4> Arguments = writtenArguments(Value);
    if (stdCallee(Value) == "exchange")
      set(Arguments[0], constantOf(bare(Arguments[1]), Ctx));
    else if (stdCallee(Value) == "move" &&
             !ownedType(Value->getType()).isNull())
      set(Arguments[0], 0);
  }

  bool isFalse(const Expr *Condition) const {
    const auto *Binary = dyn_cast<BinaryOperator>(bare(Condition));
    if (!Binary)
      return isEmpty(ownField(Condition));
    if (Binary->getOpcode() == BO_LAnd)
      return isFalse(Binary->getLHS());
    std::optional<int64_t> Left = Values.lookup(ownField(Binary->getLHS()));
    std::optional<int64_t> Right = constantOf(Binary->getRHS(), Ctx);
    return Binary->isComparisonOp() && Left && Right &&
           (*Left >= 0 || Binary->getLHS()->getType()->isSignedIntegerType()) &&
           !holds(*Left, Binary->getOpcode(), *Right);
  }

  ASTContext &Ctx;
  const ParmVarDecl *Source;
  llvm::DenseMap<const ValueDecl *, std::optional<int64_t>> Values;
};

} // namespace

/// The definition of a public, written move constructor that cannot throw.
static const CXXConstructorDecl *safeMoveOf(const CXXRecordDecl *Class) {
  for (const CXXConstructorDecl *Each : Class->ctors()) {
    const auto *Prototype = Each->getType()->castAs<FunctionProtoType>();
    if (Each->isMoveConstructor() && Each->isUserProvided() &&
        Each->hasBody() && Each->getAccess() == AS_public &&
        !isUnresolvedExceptionSpec(Prototype->getExceptionSpecType()) &&
        Prototype->isNothrow())
      return cast<CXXConstructorDecl>(Each->getDefinition());
  }
  return nullptr;
}

static bool isDestroyedPurely(const CXXRecordDecl *Class,
                              const MovedFromState &Left,
                              const TeardownContext &S) {
  const CXXDestructorDecl *Destructor = Class->getDestructor();
  if (Destructor && Destructor->isUserProvided()) {
    Destructor = cast_or_null<CXXDestructorDecl>(Destructor->getDefinition());
    if (!Destructor || isa_and_nonnull<CXXTryStmt>(Destructor->getBody()))
      return false;
  }
  auto IsQuietStatement = [&](const Stmt *Each) {
    return Left.skips(Each) || !S.purity().ofStatement(Each);
  };
  auto IsQuietField = [&](const FieldDecl *Field) {
    return Left.isEmpty(Field) || !S.purity().ofField(Field);
  };
  return llvm::all_of(statementsOf(Destructor), IsQuietStatement) &&
         llvm::all_of(Class->fields(), IsQuietField) &&
         !S.purity().ofBases(Class);
}

bool canDestroyByMove(QualType T, const TeardownContext &S) {
  if (T.isConstQualified() || T->isDependentType())
    return false;
  if (!ownedType(T).isNull() ||
      llvm::is_contained({"function", "list", "map", "set", "unordered_map",
                          "unordered_set", "vector"},
                         stdClassName(T)))
    return true;
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  const CXXConstructorDecl *Move = Class ? safeMoveOf(Class) : nullptr;
  auto MayDiffer = [&](const FunctionDecl *F) {
    return F && (!S.Usage.Configs.of(F).Unseen.empty() ||
                 S.Usage.Configs.mayBeRedefined(F));
  };
  return Move && !MayDiffer(Move) && !MayDiffer(Class->getDestructor()) &&
         isDestroyedPurely(Class, MovedFromState(Move), S);
}

} // namespace clang::unrecurse
