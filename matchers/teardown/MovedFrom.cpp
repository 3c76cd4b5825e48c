// Finds out whether destroying a moved-from object has any effect.
#include "matchers/ast/Matchers.h"
#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

/// An integer constant; a null pointer counts as 0.
static std::optional<int64_t> constantOf(const Expr *E, ASTContext &Ctx) {
  if (isNullValue(E, Ctx))
    return 0;
  Expr::EvalResult Result;
  return E->EvaluateAsInt(Result, Ctx) ? Result.Val.getInt().tryExtValue()
                                       : std::nullopt;
}

static bool compares(int64_t Left, BinaryOperatorKind Comparison,
                     int64_t Right) {
  return Left == Right  ? llvm::is_contained({BO_EQ, BO_LE, BO_GE}, Comparison)
         : Left < Right ? llvm::is_contained({BO_NE, BO_LE, BO_LT}, Comparison)
                        : llvm::is_contained({BO_NE, BO_GE, BO_GT}, Comparison);
}

namespace {

/// The constants that a move constructor is seen to leave in the fields of its
/// source.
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
    return isEmpty(releasedBy(S, Ctx)) ||
           (If && !If->getElse() && !If->getInit() && isFalse(If->getCond()));
  }

private:
  void set(const Expr *Target, std::optional<int64_t> Value) {
    const auto *Member = dyn_cast<MemberExpr>(bare(Target));
    if (Member && variableOf(Member->getBase()) == Source)
      Values[Member->getMemberDecl()] = Value;
  }

  /// `field(std::exchange(other.field, 0))`, or `std::move` of an owner.
  void addInitializer(const Expr *Value) {
    if (!isa<CallExpr>(Value) && writtenArguments(Value).size() == 1)
      Value = writtenArguments(Value)[0];
    auto Field = expr().bind("field");
    Match Taken(
        Value,
        written(anyOf(
            callExpr(stdCall({"exchange"}),
                     withArguments({Field, written(expr().bind("left"))})),
            callExpr(stdCall({"move"}), hasType(ownerType()),
                     withArguments({Field})))),
        Ctx);
    if (const auto *Left = Taken.get<Expr>("left"); Taken)
      set(Taken.get<Expr>("field"), Left ? constantOf(Left, Ctx) : 0);
  }

  bool isFalse(const Expr *Condition) const {
    const auto *Binary = dyn_cast<BinaryOperator>(bare(Condition));
    if (!Binary)
      return isEmpty(ownFieldOf(Condition));
    if (Binary->getOpcode() == BO_LAnd)
      return isFalse(Binary->getLHS());
    std::optional<int64_t> Left = Values.lookup(ownFieldOf(Binary->getLHS()));
    std::optional<int64_t> Right = constantOf(Binary->getRHS(), Ctx);
    return Binary->isComparisonOp() && Left && Right &&
           (*Left >= 0 || Binary->getLHS()->getType()->isSignedIntegerType()) &&
           !compares(*Left, Binary->getOpcode(), *Right);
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
  auto IsPureStatement = [&](const Stmt *Each) {
    return Left.skips(Each) || !S.purity().ofStatement(Each);
  };
  auto IsPureField = [&](const FieldDecl *Field) {
    return Left.isEmpty(Field) || !S.purity().ofField(Field);
  };
  return llvm::all_of(statementsOf(Destructor), IsPureStatement) &&
         llvm::all_of(Class->fields(), IsPureField) &&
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
    return F && mayHaveOtherBody(F, S.Usage.Configs);
  };
  return Move && !MayDiffer(Move) && !MayDiffer(Class->getDestructor()) &&
         isDestroyedPurely(Class, MovedFromState(Move), S);
}

} // namespace clang::unrecurse
