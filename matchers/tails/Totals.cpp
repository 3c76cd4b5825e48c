// Recognises a function whose result combines those of all its calls with one
// commutative operator.
//
//   long size = folder.bytes;             total += folder.bytes;
//   for (auto *child : folder.kids)  ->   for (auto *child : folder.kids)
//     size += sizeOf(*child);               sizeOf(*child);
//   return size;                          return;
//
// Each other operand goes into the total where the source evaluates it, so
// nothing changes its order. Right if, on every path, each result and each such
// operand reaches a `return` exactly once.
//
// Adding a constant distributes over a maximum, so a height fits as well: it is
// the greatest sum of the constants on the way to a base case.
#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/tails/ResultFlow.h"
#include "llvm/ADT/SetOperations.h"

namespace clang::unrecurse {

using Kind = PostCallOp::Kind;
using Role = ResultFlow::Role;

/// The value of a literal from -1 to 8. Sums of those overflow only long after
/// the stack would have.
static std::optional<int> smallConstant(const Expr *E) {
  E = bare(E);
  const auto *Sign = dyn_cast<UnaryOperator>(E);
  bool Negative = Sign && Sign->getOpcode() == UO_Minus;
  const auto *Literal =
      dyn_cast<IntegerLiteral>(Negative ? bare(Sign->getSubExpr()) : E);
  if (!Literal || !Literal->getLocation().isFileID() ||
      Literal->getValue().ugt(Negative ? 1 : 8) ||
      (Negative && Literal->getType()->isUnsignedIntegerType()))
    return std::nullopt;
  int Value = static_cast<int>(Literal->getValue().getZExtValue());
  return Negative ? -Value : Value;
}

/// \p E as `rest + constant`, where the constant is not negative and may be 0.
static std::pair<const Expr *, int> withoutConstant(const Expr *E) {
  const auto *Sum = dyn_cast<BinaryOperator>(bare(E));
  if (Sum && Sum->getOpcode() == BO_Add)
    for (auto [Rest, Other] : {std::pair(Sum->getLHS(), Sum->getRHS()),
                               std::pair(Sum->getRHS(), Sum->getLHS())})
      if (int Constant = smallConstant(Other).value_or(-1); Constant >= 0)
        return {bare(Rest), Constant};
  return {bare(E), 0};
}

namespace {

/// What the partial variables hold at one point, on some path that leads there.
struct Holdings {
  /// A value that has yet to reach a `return`.
  llvm::SmallDenseSet<const VarDecl *, 4> Unspent;
  /// A value that has been passed on, and must not count again.
  llvm::SmallDenseSet<const VarDecl *, 4> Spent;

  void merge(const Holdings &Other) {
    llvm::set_union(Unspent, Other.Unspent);
    llvm::set_union(Spent, Other.Spent);
  }
};

class TotalSearch {
public:
  TotalSearch(const Function &F, const Effects &CalleeEffects, Kind Operator)
      : F(F), CalleeEffects(CalleeEffects), Operator(Operator) {}

  std::optional<ResultFlow> run() {
    if (!findPartials())
      return std::nullopt;
    // A variable's offset is that of its use, so each pass finds one more.
    for (size_t Pass = 0; isOrder() && Pass < Found.Roles.size(); ++Pass)
      follow(F.body());
    KnowsOffsets = true;
    if (!follow(F.body()) || !Combines || Found.Terms.Work.empty() ||
        !checkOffsets() || !canDoWorkFirst(Found.Terms, F, CalleeEffects))
      return std::nullopt;
    return std::move(Found);
  }

private:
  bool isOrder() const {
    return Operator == Kind::Min || Operator == Kind::Max;
  }
  bool isPartial(const Expr *E) const {
    return Found.hasRole(variableOf(E), Role::Partial);
  }

  /// Whether a \p T holds a result without changing what the total becomes.
  bool fits(QualType T) const {
    return !T.isVolatileQualified() &&
           (isSameUnqualified(T, F.decl()->getReturnType()) ||
            (!isOrder() && isWideInteger(T, F)));
  }

  bool findPartials() {
    SmallVector<Definition, 8> All = definitionsIn(F);
    for (size_t Known = ~size_t(0); Known != Found.Roles.size();) {
      Known = Found.Roles.size();
      for (const Definition &Each : All)
        if (Found.leads(Each.Value, F))
          Found.Roles[Each.Var] = Role::Partial;
    }
    for (const Definition &Each : All)
      if (isa<CompoundAssignOperator>(Each.In) &&
          Found.Roles.contains(Each.Var))
        Found.Named = Each.Var;
    return llvm::all_of(llvm::make_first_range(Found.Roles), [&](auto *Var) {
      return F.holdsFor(Var, [&](QualType T) { return fits(T); }) &&
             !Var->hasAttrs() && !isNamedElsewhere(Var, F);
    });
  }

  bool isIdentity(const Expr *E) const {
    if (Operator == Kind::BitAnd || isOrder() ||
        !F.decl()->getReturnType()->isIntegerType())
      return false;
    if (const auto *Braces = dyn_cast<InitListExpr>(bare(E)))
      return Braces->getNumInits() ? isIdentity(Braces->getInit(0))
                                   : Operator != Kind::Multiply;
    return smallConstant(E) == (Operator == Kind::Multiply ? 1 : 0);
  }

  /// \p Operand is null for an increment.
  void addWork(Kind Is, const Expr *At, const Expr *Operand) {
    Found.Terms.Work[At] = {Is, F.sites()[0].Call, nullptr, Operand};
  }

  bool addTerm(const Expr *E, Kind Is, int Offset) {
    auto IsNumber = [&](QualType T) {
      return T->isIntegerType() ? T->isBuiltinType() : fits(T);
    };
    auto IsDone = [](const Expr *) { return false; };
    // std::max reads an operand that it refers to only after the call.
    bool IsReadLate = isOrder() && E->isGLValue() &&
                      F.effectsOfReading(E).conflictsWith(CalleeEffects);
    if (IsReadLate || !F.holdsFor(E, IsNumber) ||
        mayHaveOtherTypeElsewhere(E, F.unit().Configs) ||
        llvm::any_of(lastingTemporaries(F, E, IsDone),
                     std::mem_fn(&Temporary::IsObservable)))
      return false;
    Found.Terms.Bases.push_back(E);
    if (!isIdentity(E))
      addWork(Is, bare(E), E);
    Found.Offsets[bare(E)] = Offset;
    return true;
  }

  bool spend(const VarDecl *Var, int Offset) {
    Now.Unspent.erase(Var);
    if (!KnowsOffsets)
      Offsets[Var] = Offset;
    return Now.Spent.insert(Var).second && Offsets.lookup(Var) == Offset;
  }

  /// Whether the \p Condition chooses between \p Then and \p Else as
  /// `max(a, b) + k` would, for two partial variables. Spends those.
  bool spendGreater(const Expr *Condition, const Expr *Then, const Expr *Else,
                    int Offset) {
    const auto *Compare = dyn_cast<BinaryOperator>(bare(Condition));
    if (!isOrder() || !Compare || !Compare->isRelationalOp() || !Then || !Else)
      return false;
    auto [First, Constant] = withoutConstant(Then);
    auto [Second, Other] = withoutConstant(Else);
    bool IsLess = llvm::is_contained({BO_LT, BO_LE}, Compare->getOpcode());
    if (IsLess == (Operator == Kind::Max))
      std::swap(First, Second);
    Combines = true;
    return Constant == Other && isPartial(First) && isPartial(Second) &&
           variableOf(Compare->getLHS()) == variableOf(First) &&
           variableOf(Compare->getRHS()) == variableOf(Second) &&
           spend(variableOf(First), Offset + Constant) &&
           spend(variableOf(Second), Offset + Constant);
  }

  bool addChoice(const ConditionalOperator *Choice, int Offset) {
    const Expr *Then = Choice->getTrueExpr(), *Else = Choice->getFalseExpr();
    if (Found.leads(Choice->getCond(), F))
      return spendGreater(Choice->getCond(), Then, Else, Offset);
    Found.Operands[Choice] = {Then, Else};
    return either([&] { return add(Then, Offset); },
                  [&] { return add(Else, Offset); });
  }

  bool addOperation(const Expr *E, int Offset) {
    if (auto [Rest, Constant] = withoutConstant(E); isOrder() && Rest != E) {
      Found.Operands[E] = {Rest};
      return add(Rest, Offset + Constant);
    }
    std::optional<PostCallOp> Work = matchOperation(E, true, F);
    if (!Work)
      return false;
    Found.Operands[E] = {Work->Rest, Work->Operand};
    Combines = true;
    if (Work->Is == Kind::Subtract && Operator == Kind::Add)
      return !Found.leads(Work->Operand, F) && add(Work->Rest, 0) &&
             addTerm(Work->Operand, Kind::Subtract, 0);
    return Work->Is == Operator && add(Work->Rest, Offset) &&
           add(Work->Operand, Offset);
  }

  /// \p Full, plus \p Offset, goes into the total.
  bool add(const Expr *Full, int Offset) {
    const Expr *E = bare(Full);
    if (const auto *Braces = dyn_cast<InitListExpr>(E);
        Braces && !isIdentity(E)) {
      Found.Operands[E].assign(Braces->inits());
      return Braces->getNumInits() == 1 && add(Braces->getInit(0), Offset);
    }
    if (!Found.leads(E, F))
      return isa<CXXThrowExpr>(E) || addTerm(Full, Operator, Offset);
    if (const CallSite *Site = F.siteAt(E)) {
      Found.Offsets[E] = Offset;
      auto Leads = [&](const Expr *Part) { return Found.leads(Part, F); };
      return !Leads(Site->Object) && llvm::none_of(Site->Arguments, Leads);
    }
    if (isPartial(E))
      return spend(variableOf(E), Offset);
    if (!F.holdsFor(E, [&](QualType T) { return fits(T); }) ||
        mayHaveOtherTypeElsewhere(E, F.unit().Configs))
      return false;
    const auto *Choice = dyn_cast<ConditionalOperator>(E);
    return Choice ? addChoice(Choice, Offset) : addOperation(E, Offset);
  }

  bool define(const VarDecl *Var, const Expr *Value) {
    if ((Value && !add(Value, Offsets.lookup(Var))) ||
        Now.Unspent.contains(Var))
      return false;
    Now.Spent.erase(Var);
    if (Value && !isIdentity(Value))
      Now.Unspent.insert(Var);
    return true;
  }

  bool followUpdate(const Expr *Statement) {
    const Expr *E = bare(Statement);
    Found.Statements.insert(Statement);
    if (const auto *Step = dyn_cast<UnaryOperator>(E)) {
      const VarDecl *Var = variableOf(Step->getSubExpr());
      addWork(Step->isIncrementOp() ? Kind::Add : Kind::Subtract, E, nullptr);
      Now.Unspent.insert(Var);
      return Step->isIncrementDecrementOp() && Operator == Kind::Add &&
             isPartial(Step->getSubExpr()) && !Now.Spent.contains(Var);
    }
    const auto *Assignment = dyn_cast<BinaryOperator>(E);
    return Assignment && Assignment->isAssignmentOp() &&
           isPartial(Assignment->getLHS()) &&
           define(variableOf(Assignment->getLHS()),
                  Assignment->isCompoundAssignmentOp() ? E
                                                       : Assignment->getRHS());
  }

  bool followDeclaration(const DeclStmt *Declaration) {
    return llvm::all_of(Declaration->decls(), [&](const Decl *D) {
      const auto *Var = dyn_cast<VarDecl>(D);
      if (Found.hasRole(Var, Role::Partial))
        return define(Var, Var->getInit());
      return !Var || !Found.leads(Var->getInit(), F);
    });
  }

  /// No path leads on from a `return`.
  bool leave() { return std::exchange(Now, {}).Unspent.empty(); }

  bool either(llvm::function_ref<bool()> First,
              llvm::function_ref<bool()> Second) {
    Holdings Before = Now;
    if (!First())
      return false;
    Holdings AfterFirst = std::exchange(Now, Before);
    bool Fits = Second();
    Now.merge(AfterFirst);
    return Fits;
  }

  /// `if (a > b) return a; else return b;`, or `if (a > b) b = a;`
  bool followComparison(const IfStmt *If) {
    auto Sole = [&](const Stmt *Arm) {
      return Match(Arm, soleStatement(stmt().bind("sole")), F.context())
          .get<Stmt>("sole");
    };
    const Stmt *Then = Sole(If->getThen());
    const Stmt *Else = If->getElse() ? Sole(If->getElse()) : successorOf(If, F);
    if (!Then || If->getIfLoc().isMacroID() || F.variants().anyIn({0, ~0U}))
      return false;
    Found.Statements.insert(If);
    if (Else && returnedBy(Then, F) && returnedBy(Else, F))
      return spendGreater(If->getCond(), returnedBy(Then, F),
                          returnedBy(Else, F), 0) &&
             leave();
    auto [To, From] = assignmentSides(Then);
    return To && !If->getElse() && !returnedBy(Then, F) &&
           spendGreater(If->getCond(), From, To,
                        Offsets.lookup(variableOf(To))) &&
           Now.Spent.erase(variableOf(To)) &&
           Now.Unspent.insert(variableOf(To)).second;
  }

  bool followIf(const IfStmt *If) {
    if (!follow(If->getInit()) || !follow(If->getConditionVariableDeclStmt()))
      return false;
    if (Found.leads(If->getCond(), F))
      return !If->getInit() && followComparison(If);
    return either([&] { return follow(If->getThen()); },
                  [&] { return follow(If->getElse()); });
  }

  /// A loop or a switch. Its body is entered and left with any of the holdings
  /// that occur at its jumps, and a second pass carries those around.
  bool followBreakable(const Stmt *S, const Stmt *Body) {
    const auto *For = dyn_cast<ForStmt>(S);
    const Stmt *Init = For ? For->getInit() : nullptr;
    if (!follow(Init) || llvm::any_of(S->children(), [&](const Stmt *Part) {
          return Part != Body && Part != Init &&
                 (Found.leads(Part, F) || Found.declaresRole(Part));
        }))
      return false;
    Holdings Outer = std::exchange(AtJumps, Now);
    for (int Pass = 0; Pass < 2; ++Pass) {
      if (!follow(Body))
        return false;
      AtJumps.merge(Now);
      Now = AtJumps;
    }
    // A `continue` in a switch belongs to the loop around that.
    if (isLoop(S))
      AtJumps = Outer;
    else
      AtJumps.merge(Outer);
    return true;
  }

  bool follow(const Stmt *S) {
    if (!S)
      return true;
    if (const auto *Return = dyn_cast<ReturnStmt>(S))
      return Return->getRetValue() && add(Return->getRetValue(), 0) && leave();
    if (const auto *E = dyn_cast<Expr>(S))
      return !Found.leads(E, F) || (isStatement(E, F) && followUpdate(E));
    if (const auto *Declaration = dyn_cast<DeclStmt>(S))
      return followDeclaration(Declaration);
    if (const auto *If = dyn_cast<IfStmt>(S))
      return followIf(If);
    if (const auto *Switch = dyn_cast<SwitchStmt>(S))
      return followBreakable(S, Switch->getBody());
    if (isLoop(S))
      return followBreakable(S, loopBody(S));
    if (const auto *Case = dyn_cast<SwitchCase>(S)) {
      Now.merge(AtJumps);
      return follow(Case->getSubStmt());
    }
    if (isa<BreakStmt, ContinueStmt>(S))
      AtJumps.merge(std::exchange(Now, {}));
    return isa<CompoundStmt, AttributedStmt, BreakStmt, ContinueStmt, NullStmt>(
               S) &&
           llvm::all_of(S->children(),
                        [&](const Stmt *Child) { return follow(Child); });
  }

  /// Folds each offset into its term. A sum that the source never forms must
  /// not overflow, so all terms must then be small.
  bool checkOffsets() {
    if (llvm::all_of(Found.Offsets, [](auto &Each) { return !Each.second; })) {
      Found.Offsets.clear();
      // The loop would need std::max and std::numeric_limits.
      return !isOrder() || F.context().getLangOpts().CPlusPlus;
    }
    QualType Result = F.decl()->getReturnType();
    Found.LeastTerm = std::numeric_limits<int>::max();
    for (const Expr *Term : llvm::make_first_range(Found.Terms.Work)) {
      std::optional<int> Value = smallConstant(Term);
      if (!Value || (*Value < 0 && Result->isUnsignedIntegerType()))
        return false;
      Found.LeastTerm =
          std::min(Found.LeastTerm, Found.Offsets[Term] += *Value);
    }
    return Operator == Kind::Max && Result->isIntegerType() &&
           !F.context().isPromotableIntegerType(Result);
  }

  const Function &F;
  const Effects &CalleeEffects;
  Kind Operator;
  ResultFlow Found;
  Holdings Now, AtJumps;
  bool Combines = false, KnowsOffsets = false;
  /// What is added to each variable on its way to a `return`.
  llvm::DenseMap<const VarDecl *, int> Offsets;
};

} // namespace

std::optional<ResultFlow> findTotal(const Function &F,
                                    const Effects &CalleeEffects) {
  QualType Result = F.decl()->getReturnType();
  if (findNode(F.body(), llvm::IsaPred<StmtExpr>) || !Result->isBuiltinType() ||
      Result->isBooleanType() ||
      !(Result->isIntegerType() ||
        (Result->isRealFloatingType() && F.unit().Assume.AssociativeFloat)))
    return std::nullopt;
  for (Kind Operator : {Kind::Add, Kind::Multiply, Kind::BitAnd, Kind::BitOr,
                        Kind::BitXor, Kind::Min, Kind::Max})
    if (std::optional<ResultFlow> Found =
            TotalSearch(F, CalleeEffects, Operator).run())
      return Found;
  return std::nullopt;
}

} // namespace clang::unrecurse
