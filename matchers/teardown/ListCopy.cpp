#include "matchers/teardown/ListCopy.h"
#include "matchers/ast/Types.h"
#include "matchers/effects/Allocations.h"
#include "matchers/teardown/OtherMembers.h"
#include "matchers/teardown/Unwinding.h"

namespace clang::unrecurse {

bool isCopyConstructorAlone(const Group &G) {
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(G.Patterns[0]);
  return G.Patterns.size() == 1 && Constructor &&
         Constructor->isCopyConstructor() && Constructor->isUserProvided() &&
         Constructor->getNumParams() == 1 &&
         Constructor->getLangOpts().CPlusPlus11;
}

/// \p E without the parentheses or braces of an initializer round it.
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
  bool isOthers(const Expr *E, const FieldDecl *Field) const {
    std::optional<MemberAccess> Access = memberAccess(bare(E));
    return Access && Access->Base && !Access->Arrow &&
           variableOf(Access->Base) == F->getParamDecl(0) &&
           Access->Name.getName() == Field->getDeclName();
  }

  bool isNull(const Expr *E) const {
    return isNullValue(soleOperand(E), S.TheUnit.Ctx);
  }

  bool testsLink(const Expr *Condition) const {
    Condition = bare(Condition);
    if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(Condition))
      return Rewritten->getOpcode() == BO_NE &&
             isOthers(Rewritten->getLHS(), Plan.Link) &&
             isNull(Rewritten->getRHS());
    if (const auto *Binary = dyn_cast<BinaryOperator>(Condition))
      return Binary->getOpcode() == BO_NE &&
             isOthers(Binary->getLHS(), Plan.Link) && isNull(Binary->getRHS());
    if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(Condition))
      return Operator->getOperator() == OO_ExclaimEqual &&
             isOthers(Operator->getArg(0), Plan.Link) &&
             isNull(Operator->getArg(1));
    return isOthers(Condition, Plan.Link);
  }

  bool isClass(QualType T) const {
    return !T.isNull() && !T.hasQualifiers() &&
           declaresSameEntity(T->getAsCXXRecordDecl(), Class);
  }

  /// The argument of `new Class(x)` or `make_*<Class>(x)`; null otherwise.
  const Expr *copiedBy(const Expr *E) const {
    SmallVector<const Expr *, 4> Arguments;
    if (const auto *New = dyn_cast<CXXNewExpr>(E)) {
      if (!New->isArray() && !New->getNumPlacementArgs() &&
          isClass(New->getAllocatedType()) && New->hasInitializer())
        Arguments = writtenArguments(New->getInitializer());
    } else if (isFactory(E)) {
      const Expr *Callee = bare(cast<CallExpr>(E)->getCallee());
      ArrayRef<TemplateArgumentLoc> Types =
          isa<OverloadExpr>(Callee)
              ? cast<OverloadExpr>(Callee)->template_arguments()
              : cast<DeclRefExpr>(Callee)->template_arguments();
      if (Types.size() == 1 && isClass(Types[0].getArgument().getAsType()))
        Arguments = writtenArguments(E);
    }
    return Arguments.size() == 1 ? bare(Arguments[0]) : nullptr;
  }

  bool copiesSuccessor(const Expr *E) {
    Plan.Allocation = soleOperand(E);
    Plan.Original = copiedBy(Plan.Allocation);
    if (const auto *Unary = dyn_cast_or_null<UnaryOperator>(Plan.Original))
      return Unary->getOpcode() == UO_Deref &&
             isOthers(Unary->getSubExpr(), Plan.Link);
    const auto *Operator = dyn_cast_or_null<CXXOperatorCallExpr>(Plan.Original);
    return Operator && Operator->getOperator() == OO_Star &&
           Operator->getNumArgs() == 1 &&
           isOthers(Operator->getArg(0), Plan.Link);
  }

  const Expr *initializerOf(const FieldDecl *Field) const {
    for (const CXXCtorInitializer *Each : F->inits())
      if (Each->isWritten() && Each->getMember() == Field)
        return Each->getInit();
    return Field->getInClassInitializer();
  }

  /// `next(other.next ? new Node(*other.next) : nullptr)`
  bool findInInitializer() {
    const auto *Choice = dyn_cast_or_null<ConditionalOperator>(
        soleOperand(initializerOf(Plan.Link)));
    Plan.Step = Choice;
    return Choice && testsLink(Choice->getCond()) &&
           isNull(Choice->getFalseExpr()) &&
           copiesSuccessor(Choice->getTrueExpr());
  }

  /// `if (other.next) next = new Node(*other.next);`, or `next.reset(...)`
  bool findInStatement(const Stmt *Only) {
    const auto *If = dyn_cast<IfStmt>(Only);
    const Expr *Start = initializerOf(Plan.Link);
    if (!If || If->getElse() || If->getInit() || !testsLink(If->getCond()) ||
        (Start ? !isNull(Start) : Plan.Link->getType()->isPointerType()))
      return false;
    Plan.Step = If;
    const Stmt *Then = If->getThen();
    if (const auto *Block = dyn_cast<CompoundStmt>(Then);
        Block && Block->size() == 1)
      Then = Block->body_front();
    if (auto [Target, Value] = assignmentSides(Then); Target)
      return ownField(Target) == Plan.Link && copiesSuccessor(Value);
    const auto *Reset = dyn_cast_or_null<CallExpr>(bare(dyn_cast<Expr>(Then)));
    std::optional<MemberAccess> Access =
        Reset ? memberAccess(bare(Reset->getCallee())) : std::nullopt;
    return Access && !Access->Arrow && Access->Name.getAsString() == "reset" &&
           ownField(Access->Base) == Plan.Link && Reset->getNumArgs() == 1 &&
           copiesSuccessor(Reset->getArg(0));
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

  /// The other initializers neither copy further nodes nor touch a link.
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
        Effects Done = S.TheUnit.Effects.of(Each->getInit(), Instance,
                                            [](const Expr *) { return false; });
        if (llvm::any_of(Done.Writes, IsLink) ||
            findNode(Each->getInit(),
                     [&](const Stmt *Part) { return isa<CXXThisExpr>(Part); }))
          Outcome.refuse(Each->getSourceLocation(),
                         "this initializer may use the node that is being "
                         "built, or change a link");
      }
  }

  /// Whether building \p Field, also implicitly, depends on nothing and changes
  /// nothing.
  bool isBuiltQuietly(const FieldDecl *Field) const {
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

  /// What follows the link was copied last node first.
  void checkLaterMembers() {
    for (const FieldDecl *Field : Class->fields()) {
      if (Field->getFieldIndex() <= Plan.Link->getFieldIndex())
        continue;
      const Expr *Value = soleOperand(initializerOf(Field));
      bool Simple = (Value && isOthers(Value, Field)) || isBuiltQuietly(Field);
      auto IsQuiet = [&](const CXXRecordDecl *Variant) {
        const FieldDecl *Own = fieldIn(Variant, Field);
        return !S.purity().ofField(Own) &&
               (S.TheUnit.Assume.PlainValues ||
                S.TheUnit.Effects.hasPureCopy(Own->getType()));
      };
      if (!Simple || !llvm::all_of(S.variantsOf(Class), IsQuiet))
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
