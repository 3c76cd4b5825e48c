#include "matchers/ast/Matchers.h"
#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

bool isCopyConstructorAlone(const Group &G) {
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(G.Patterns[0]);
  return G.Patterns.size() == 1 && Constructor &&
         Constructor->isCopyConstructor() && Constructor->isUserProvided() &&
         Constructor->getNumParams() == 1 &&
         Constructor->getLangOpts().CPlusPlus11;
}

/// \p E without the parentheses or braces of an initializer around it.
static const Expr *soleOperand(const Expr *E) {
  while ((E = bare(E)) &&
         isa<ParenListExpr, InitListExpr, CXXConstructExpr,
             CXXUnresolvedConstructExpr, CXXFunctionalCastExpr>(E)) {
    if (const auto *Cast = dyn_cast<CXXFunctionalCastExpr>(E)) {
      E = Cast->getSubExpr();
      continue;
    }
    SmallVector<const Expr *, 4> Arguments = writtenArguments(E);
    if (Arguments.size() != 1)
      break;
    E = Arguments[0];
  }
  return E;
}

/// `x`, `(x)`, `{x}` or `Owner(x)`
static StatementMatcher initializedBy(const StatementMatcher &Value) {
  return withPart([](const Stmt *S) { return soleOperand(cast<Expr>(S)); },
                  Value);
}

namespace {

class CopyPlanner {
public:
  CopyPlanner(const Group &G, Unit &TheUnit, Verdict &Outcome)
      : S(G, TheUnit), Outcome(Outcome),
        F(cast<CXXConstructorDecl>(G.Patterns[0])), Class(F->getParent()) {
    Plan.Constructor = F;
  }

  ListCopy plan() {
    if (!findStep() || F->isOutOfLine() ||
        !F->getParamDecl(0)->getType().getNonReferenceType().isConstQualified())
      Outcome.refuse(F->getLocation(),
                     "the cycle runs through a constructor, which cannot be "
                     "suspended",
                     "define it in its class, copying one link and doing "
                     "nothing after that; or build the object in an ordinary "
                     "function");
    else if (S.TheUnit.Code.instancesOf(F).empty())
      Outcome.refuse(F->getLocation(),
                     "the template is never instantiated here, so what its "
                     "members do is unknown",
                     "run on a file that uses it");
    else if (nameOf(F->getParamDecl(0)) == nameOf(Class))
      Outcome.refuse(
          F->getParamDecl(0)->getLocation(),
          "the parameter hides the name of the class, which a loop must use",
          "rename the parameter");
    if (Outcome.refused())
      return Plan;
    checkOtherMembers(Class, Plan.Link, S, Outcome);
    if (!S.Usage.Configs.of(F).Unseen.empty())
      Outcome.refuse(F->getLocation(),
                     "the constructor may do more in another configuration",
                     "build the copy in an ordinary function");
    checkInitializers();
    checkLaterMembers();
    checkUnwinding(Plan, S, Outcome);
    return Plan;
  }

private:
  /// `other.field`
  StatementMatcher ofOther(const FieldDecl *Field) const {
    return dotMember(variable(F->getParamDecl(0)), {Field->getName()});
  }

  /// `other.next` or `other.next != nullptr`
  StatementMatcher linkTest() const {
    return anyOf(ofOther(Plan.Link),
                 written(binaryOperation(hasOperatorName("!="),
                                         hasLHS(ofOther(Plan.Link)),
                                         hasRHS(initializedBy(nullValue())))));
  }

  /// `new Node(*other.next)` or a factory; binds "allocation" and "original".
  StatementMatcher successorCopy() const {
    auto Successor = expr(
        mapAnyOf(unaryOperator, cxxOperatorCallExpr)
            .with(hasOperatorName("*"), hasUnaryOperand(ofOther(Plan.Link))));
    auto Copy = nodeConstruction(
        typeSatisfying([this](QualType T) { return isClass(T); }),
        withArguments({written(Successor.bind("original"))}));
    return initializedBy(expr(Copy).bind("allocation"));
  }

  bool isClass(QualType T) const {
    return !T.isNull() && !T.hasQualifiers() &&
           declaresSameEntity(T->getAsCXXRecordDecl(), Class);
  }

  const Expr *initializerOf(const FieldDecl *Field) const {
    for (const CXXCtorInitializer *Each : F->inits())
      if (Each->isWritten() && Each->getMember() == Field)
        return Each->getInit();
    return Field->getInClassInitializer();
  }

  bool matchStep(const Stmt *Step, const StatementMatcher &Shape) {
    Match Found(Step, Shape, S.TheUnit.Ctx);
    Plan.Step = Step;
    Plan.Allocation = Found.get<Expr>("allocation");
    Plan.Original = Found.get<Expr>("original");
    return static_cast<bool>(Found);
  }

  /// `next(other.next ? new Node(*other.next) : nullptr)`
  bool findInInitializer() {
    return matchStep(
        soleOperand(initializerOf(Plan.Link)),
        conditionalOperator(hasCondition(linkTest()),
                            hasTrueExpression(successorCopy()),
                            hasFalseExpression(initializedBy(nullValue()))));
  }

  /// `if (other.next) next = new Node(*other.next);`, or `next.reset(...)`
  bool findInStatement(const Stmt *Only) {
    const Expr *Start = initializerOf(Plan.Link);
    bool StartsNull = Start ? isNullValue(soleOperand(Start), S.TheUnit.Ctx)
                            : !Plan.Link->getType()->isPointerType();
    StatementMatcher Link = ownField(Plan.Link);
    auto Reset = callExpr(callee(dotMember(Link, {"reset"})),
                          withArguments({successorCopy()}));
    return StartsNull &&
           matchStep(Only,
                     plainIf(linkTest(), soleStatement(anyOf(
                                             assignment(Link, successorCopy()),
                                             written(Reset)))));
  }

  bool findStep() {
    const auto *Body = dyn_cast_or_null<CompoundStmt>(F->getBody());
    if (!Body || Body->size() > 1)
      return false;
    return llvm::any_of(Class->fields(), [&](const FieldDecl *Field) {
      Plan.Link = Field;
      return !Field->getType().hasQualifiers() &&
             isClass(linkedType(Field->getType())) &&
             (Body->body_empty() ? findInInitializer()
                                 : findInStatement(Body->body_front()));
    });
  }

  /// Refuses if another initializer copies further nodes or changes a link.
  void checkInitializers() {
    const SourceManager &SM = S.TheUnit.Ctx.getSourceManager();
    for (const CycleCall &C : S.G.Calls)
      if (!SM.isPointWithin(C.Where, Plan.Step->getBeginLoc(),
                            Plan.Step->getEndLoc()))
        Outcome.refuse(C.Where,
                       "the constructor copies more than one link, and cannot "
                       "be suspended between them",
                       "build the copy in an ordinary function");
    auto IsLink = [&](const Place &Each) {
      return Each.Name && Each.Name->getLocation() == Plan.Link->getLocation();
    };
    for (const FunctionDecl *Instance : S.TheUnit.Code.instancesOf(F))
      for (const auto *Each : cast<CXXConstructorDecl>(Instance)->inits()) {
        if (Each->getMember() &&
            Each->getMember()->getLocation() == Plan.Link->getLocation())
          continue;
        Effects Done = S.TheUnit.Effects.of(Each->getInit(), Instance, nullptr);
        if (llvm::any_of(Done.Writes, IsLink) ||
            findNode(Each->getInit(), llvm::IsaPred<CXXThisExpr>))
          Outcome.refuse(Each->getSourceLocation(),
                         "this initializer may use the node that is being "
                         "built, or change a link");
      }
  }

  /// Whether building \p Field, also implicitly, depends on nothing and changes
  /// nothing.
  bool hasPureInitializer(const FieldDecl *Field) const {
    for (const FunctionDecl *Instance : S.TheUnit.Code.instancesOf(F))
      for (const auto *Each : cast<CXXConstructorDecl>(Instance)->inits()) {
        if (!Each->getMember() ||
            Each->getMember()->getLocation() != Field->getLocation())
          continue;
        Effects Done = S.TheUnit.Effects.of(Each->getInit(), Instance, nullptr);
        if (!Done.isQuiet() || !Done.Reads.empty())
          return S.TheUnit.Assume.PlainValues;
      }
    return true;
  }

  /// The members after the link were copied last node first, and a loop copies
  /// them first node first.
  void checkLaterMembers() {
    for (const FieldDecl *Field : Class->fields()) {
      if (Field->getFieldIndex() <= Plan.Link->getFieldIndex())
        continue;
      const Expr *Value = soleOperand(initializerOf(Field));
      bool Simple = matches(Value, ofOther(Field), S.TheUnit.Ctx) ||
                    hasPureInitializer(Field);
      auto IsPure = [&](const CXXRecordDecl *Variant) {
        const FieldDecl *Own = fieldIn(Variant, Field);
        return !S.purity().ofField(Own) &&
               (S.TheUnit.Assume.PlainValues ||
                S.TheUnit.Effects.hasPureCopy(Own->getType()));
      };
      if (!Simple || !llvm::all_of(S.variantsOf(Class), IsPure))
        Outcome.refuse(Field->getLocation(),
                       "'" + Field->getName() +
                           "' is built after the nodes below, and a loop would "
                           "build it before them",
                       "declare it before the link");
    }
  }

  TeardownContext S;
  Verdict &Outcome;
  const CXXConstructorDecl *F;
  const CXXRecordDecl *Class;
  ListCopy Plan;
};

} // namespace

ListCopy planListCopy(const Group &G, Unit &TheUnit, Verdict &Outcome) {
  return CopyPlanner(G, TheUnit, Outcome).plan();
}

} // namespace clang::unrecurse
