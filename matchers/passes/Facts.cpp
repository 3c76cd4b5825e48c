#include "matchers/passes/Facts.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/passes/Liveness.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

/// Larger literals might not survive the conversions between integer types.
static constexpr unsigned MaxLiteral = 127;
/// A continuation that is this many jumps away is not worth following.
static constexpr unsigned MaxJumps = 8;

std::optional<bool> Fact::equals(Constant Other) const {
  if (!About || *About == Other)
    return About ? std::optional(Equal) : std::nullopt;
  const EnumConstantDecl *A = About->Enumerator, *B = Other.Enumerator;
  bool Differ = A && B ? A->getType() == B->getType() &&
                             A->getInitVal() != B->getInitVal()
                       : !A && !B;
  return Equal && Differ ? std::optional(false) : std::nullopt;
}

static Fact truth(std::optional<bool> Holds) {
  return Holds ? Fact{Constant{*Holds}} : Fact();
}

std::pair<const Variable *, Value> copyIn(const Op &Single, const Plan &P) {
  if (Single.Is == Kind::Initialize)
    return {Single.Target, Single.Operand};
  const auto *Assignment =
      Single.Is == Kind::Evaluate && Single.Operand.E
          ? dyn_cast<BinaryOperator>(bare(Single.Operand.E))
          : nullptr;
  if (!Assignment || Assignment->getOpcode() != BO_Assign)
    return {};
  return {P.variableIn(Value::of(Assignment->getLHS())),
          P.valueOf(Assignment->getRHS())};
}

static bool isLink(const Expr *E, const Function &F) {
  return F.holdsFor(E, [](QualType T) {
    return !linkedType(T).isNull() && !T.isVolatileQualified();
  });
}

/// The operands of `a == b` or `a != b`, and whether it is the former.
static std::tuple<const Expr *, const Expr *, bool> equalityOf(const Expr *E) {
  if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(E))
    if (BinaryOperator::isEqualityOp(Rewritten->getOpcode()))
      return {Rewritten->getLHS(), Rewritten->getRHS(),
              Rewritten->getOpcode() == BO_EQ};
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    if (Binary->isEqualityOp())
      return {Binary->getLHS(), Binary->getRHS(), Binary->getOpcode() == BO_EQ};
  const auto *Call = dyn_cast<CXXOperatorCallExpr>(E);
  if (!Call || !Call->getDirectCallee() ||
      !isInStandardLibrary(Call->getDirectCallee()) ||
      !llvm::is_contained({OO_EqualEqual, OO_ExclaimEqual},
                          Call->getOperator()))
    return {};
  return {Call->getArg(0), Call->getArg(1),
          Call->getOperator() == OO_EqualEqual};
}

static const Expr *negatedIn(const Expr *E) {
  const auto *Not = dyn_cast<UnaryOperator>(E);
  return Not && Not->getOpcode() == UO_LNot ? Not->getSubExpr() : nullptr;
}

std::pair<const Expr *, bool> pointerTestedBy(const Value &Condition,
                                              const Function &F) {
  if (Condition.Is != Value::Kind::Source)
    return {};
  const Expr *E = bare(Condition.E);
  bool IfSet = !Condition.Negated;
  for (; negatedIn(E); IfSet = !IfSet)
    E = bare(negatedIn(E));
  if (auto [Left, Right, IsEqual] = equalityOf(E); Left) {
    if (isNullValue(Left, F.context()))
      std::swap(Left, Right);
    if (!isNullValue(Right, F.context()))
      return {};
    E = bare(Left);
    IfSet ^= IsEqual;
  }
  return {isLink(E, F) ? E : nullptr, IfSet};
}

static std::optional<Constant> constantOf(const Expr *E, ASTContext &Ctx) {
  const SourceManager &SM = Ctx.getSourceManager();
  if (E->getExprLoc().isMacroID() && !SM.isInSystemMacro(E->getExprLoc()))
    return std::nullopt;
  if (const auto *Truth = dyn_cast<CXXBoolLiteralExpr>(E))
    return Constant{Truth->getValue()};
  if (const auto *Number = dyn_cast<IntegerLiteral>(E);
      Number && Number->getValue().ule(MaxLiteral))
    return Constant{static_cast<int>(Number->getValue().getZExtValue())};
  if (const auto *Sign = dyn_cast<UnaryOperator>(E);
      Sign && Sign->getOpcode() == UO_Minus && E->getType() == Ctx.IntTy &&
      constantOf(bare(Sign->getSubExpr()), Ctx) == Constant{1})
    return Constant{-1};
  if (const auto *Named = dyn_cast_or_null<EnumConstantDecl>(namedValue(E));
      Named && isa<DeclRefExpr>(E) && !E->isValueDependent())
    return Constant{0, Named};
  if (isa<CXXNullPtrLiteralExpr, GNUNullExpr, CStyleCastExpr>(E) &&
      isNullValue(E, Ctx))
    return Constant();
  return std::nullopt;
}

Fact Facts::ofComparison(const BinaryOperator *E) const {
  Fact Left = of(E->getLHS()), Right = of(E->getRHS());
  if (E->isRelationalOp()) {
    auto IsNumber = [](const Fact &Side) {
      return Side.About && Side.Equal && !Side.About->Enumerator;
    };
    if (!IsNumber(Left) || !IsNumber(Right) ||
        !E->getLHS()->getType()->isSignedIntegerType())
      return {};
    int A = Left.About->Number, B = Right.About->Number;
    BinaryOperatorKind Is = E->getOpcode();
    return truth(A == B ? Is == BO_LE || Is == BO_GE
                        : (A < B) == (Is == BO_LT || Is == BO_LE));
  }
  if (!Right.Equal)
    std::swap(Left, Right);
  std::optional<bool> Same =
      Right.About && Right.Equal ? Left.equals(*Right.About) : std::nullopt;
  return truth(Same ? std::optional(*Same == (E->getOpcode() == BO_EQ))
                    : std::nullopt);
}

Fact Facts::of(const Expr *Full) const {
  const Expr *E = bare(Full);
  if (Value Done = P->Evaluated.lookup(E))
    return of(Done);
  if (std::optional<Constant> Number = constantOf(E, P->F.context()))
    return {Number};
  if (const Variable *V = P->variableIn(Value::of(E)))
    return Known.lookup(V);
  if (const Expr *Operand = negatedIn(E))
    return truth(truthOf(Value::of(Operand).negated()));
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) {
    std::optional<bool> First = truthOf(Value::of(Choice->getCond()));
    return First ? of(*First ? Choice->getTrueExpr() : Choice->getFalseExpr())
                 : Fact();
  }
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  if (!Binary || !isBuiltin(P->F, Binary))
    return {};
  if (Binary->isEqualityOp() || Binary->isRelationalOp())
    return ofComparison(Binary);
  std::optional<bool> Left = Binary->isLogicalOp()
                                 ? truthOf(Value::of(Binary->getLHS()))
                                 : std::nullopt;
  bool Decides = Left != (Binary->getOpcode() == BO_LAnd);
  return truth(Decides ? Left : truthOf(Value::of(Binary->getRHS())));
}

Fact Facts::of(const Value &Given) const {
  if (Given.Negated || Given.Is == Value::Kind::Truth)
    return truth(truthOf(Given));
  if (Given.Is == Value::Kind::Null)
    return {Constant()};
  if (Given.Is == Value::Kind::Variable)
    return Known.lookup(Given.V);
  return Given.Is == Value::Kind::Source ? of(Given.E) : Fact();
}

std::optional<bool> Facts::truthOf(const Value &Condition) const {
  if (Condition.Is == Value::Kind::Truth)
    return !Condition.Negated;
  std::optional<bool> IsZero =
      of(Condition.Negated ? Condition.negated() : Condition).equals({});
  return IsZero ? std::optional(*IsZero == Condition.Negated) : std::nullopt;
}

/// Whether only the plan's own operations can change \p V.
static bool isTracked(const Variable *V, const Function &F) {
  if (!V || V->Pinned)
    return false;
  if (!V->Decl)
    return V->Storage == Variable::StorageKind::Value ||
           V->From == Variable::Origin::Result;
  return V->Decl->hasLocalStorage() && !V->Decl->getType()->isReferenceType() &&
         !F.usesOf(V->Decl).Escapes && (V->Moves || F.isPlain(V->Decl));
}

/// Whether \p V holds any result of \p F without a conversion.
static bool hasResultType(const Variable &V, const Function &F) {
  if (!V.Decl)
    return V.From == Variable::Origin::Result ||
           (!V.Type.isNull() &&
            isSameUnqualified(V.Type, F.decl()->getReturnType()));
  return hasResultType(V.Decl, F);
}

void Facts::set(const Variable *V, Fact Given) {
  if (!isTracked(V, P->F))
    return;
  // A conversion keeps only 0 and 1 as they are.
  bool IsScalar = !V->Type.isNull() && V->Type->isScalarType();
  if (!hasResultType(*V, P->F)) {
    bool Survives = Given.Equal
                        ? Given.equals({0}) == true || Given.equals({1}) == true
                        : V->From == Variable::Origin::Parameter;
    Given = Survives && IsScalar ? Fact{Given.About, Given.Equal} : Fact();
  } else if (!IsScalar || (Given.About && Given.About->Number < 0 &&
                           V->Type->isUnsignedIntegerType())) {
    Given.About.reset();
  } else if (V->Type->isBooleanType() && Given.About) {
    std::optional<bool> IsZero = Given.equals({});
    Given = {truth(IsZero ? std::optional(!*IsZero) : std::nullopt).About, true,
             Given.IsResult};
  }
  Known[V] = Given;
}

void Facts::assume(const Value &Condition, bool Holds) {
  if (Condition.Is != Value::Kind::Source ||
      !P->F.effectsOf(Condition.E).LocalWrites.empty())
    return;
  const Expr *E = bare(Condition.E);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  bool IsTrue = Holds != Condition.Negated;
  auto Learn = [&](const Variable *V, bool IsNull) {
    if (isTracked(V, P->F) && !V->Moves)
      Known[V] = {Constant(), IsNull, Known.lookup(V).IsResult};
  };
  if (auto [Pointer, IfSet] = pointerTestedBy(Condition, P->F); Pointer)
    Learn(P->variableIn(Value::of(Pointer)), IfSet != Holds);
  if (Binary && Binary->isLogicalOp() && isBuiltin(P->F, Binary)) {
    // Only one outcome says that both operands have had it.
    if (IsTrue == (Binary->getOpcode() == BO_LAnd))
      for (const Expr *Operand : {Binary->getLHS(), Binary->getRHS()})
        assume(Value::of(Operand), IsTrue);
  } else if (!findNode(E, isShortCircuit) && !P->F.containsSite(E)) {
    for (const ValueDecl *Each : P->F.effectsOf(E).Dereferenced)
      Learn(P->ByDecl.lookup(Each), false);
  }
}

void Facts::update(const Op &Single) {
  auto [Target, From] = copyIn(Single, *P);
  Fact Copied = of(From);
  auto MayChange = [&](const Variable *V) {
    return V->Moves || !V->Decl || P->F.usesOf(V->Decl).Modified;
  };
  bool OnlyReads = (Target && (Copied.About || Copied.IsResult)) ||
                   (Single.Is == Kind::If && Single.Operand.E &&
                    P->F.effectsOf(Single.Operand.E).LocalWrites.empty());
  if (!OnlyReads) {
    Variables Used = usesOf(Single, *P);
    for (const auto &Exit : Single.Exits)
      Used.set_union(usesOf(Exit.second, *P));
    for (const Variable *V : Used)
      if (MayChange(V))
        Known.erase(V);
  }
  if (Single.Is == Kind::Receive)
    set(Single.Target, Received);
  else
    set(Target, Copied);
}

void Facts::intersect(const Facts &Other) {
  for (auto &[V, Own] : Known)
    if (Other.Known.lookup(V) != Own)
      Own = {};
}

/// Returns whether control reaches the end of \p Ops.
bool Facts::follow(const Block &Ops, const Op *&Return, unsigned Jumps) {
  for (const Op &Each : Ops) {
    if (Each.Is == Kind::Return)
      Return = &Each;
    if (Each.Is == Kind::Jump && Jumps < MaxJumps)
      follow(Each.Next->Ops, Return, Jumps + 1);
    if (Each.Is == Kind::If || Each.Is == Kind::Scope) {
      std::optional<bool> First =
          Each.Is == Kind::Scope ? true : truthOf(Each.Operand);
      if (!First ||
          !follow(*First ? Each.then() : Each.otherwise(), Return, Jumps))
        return false;
      continue;
    }
    auto [Target, From] = copyIn(Each, *P);
    Fact Copied = of(From);
    if (Each.Is != Kind::Receive &&
        !(isTracked(Target, P->F) &&
          (!From || Copied.About || Copied.IsResult)))
      return false;
    update(Each);
  }
  return true;
}

const Op *Facts::followToReturn(const Block &Ops) {
  const Op *Return = nullptr;
  follow(Ops, Return, 0);
  return Return;
}

bool hasBuiltinEquality(QualType T, const Function &F) {
  const EnumDecl *Enum = T->getAsEnumDecl();
  if (!Enum)
    return T->isIntegerType();
  auto TakesEnum = [&](const NamedDecl *Found) {
    const auto *Operator = dyn_cast<FunctionDecl>(Found->getUnderlyingDecl());
    return Operator &&
           llvm::any_of(Operator->parameters(), [&](const ParmVarDecl *Each) {
             return isSameUnqualified(Each->getType().getNonReferenceType(), T);
           });
  };
  DeclarationNameTable &Names = Enum->getASTContext().DeclarationNames;
  for (const DeclContext *Scope :
       {Enum->getDeclContext(), F.decl()->getDeclContext()})
    for (; Scope; Scope = Scope->getParent())
      for (OverloadedOperatorKind Which : {OO_EqualEqual, OO_ExclaimEqual})
        if (Scope->isFileContext() &&
            llvm::any_of(Scope->lookup(Names.getCXXOperatorName(Which)),
                         TakesEnum))
          return false;
  return true;
}

} // namespace clang::unrecurse
