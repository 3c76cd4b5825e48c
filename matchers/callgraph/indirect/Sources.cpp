// The part of Flow that tells where the value of an expression comes from.
#include "matchers/ast/Types.h"
#include "matchers/callgraph/indirect/Flow.h"

namespace clang::unrecurse {

Flow::Operands::Operands(const Expr *E) {
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(E)) {
    const CXXConstructorDecl *Constructor = Construct->getConstructor();
    Callee = Constructor->isInheritingConstructor()
                 ? Constructor->getInheritedConstructor().getConstructor()
                 : Constructor;
    Arguments = {Construct->getArgs(), Construct->getNumArgs()};
    return;
  }
  const auto *Invocation = cast<CallExpr>(E);
  Callee = Invocation->getDirectCallee();
  Arguments = {Invocation->getArgs(), Invocation->getNumArgs()};
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
  if (const auto *Member = dyn_cast<CXXMemberCallExpr>(E))
    Object = Member->getImplicitObjectArgument();
  else if (isa<CXXOperatorCallExpr>(E) && Method &&
           !Method->isExplicitObjectMemberFunction())
    Object = Arguments.consume_front();
}

SmallVector<const Expr *, 4> Flow::Operands::all() const {
  SmallVector<const Expr *, 4> All(Arguments);
  if (Object)
    All.push_back(Object);
  return All;
}

bool Flow::Operands::callsPointer() const {
  return !Callee || (isStdFunctionMember(Callee) &&
                     Callee->getOverloadedOperator() == OO_Call);
}

bool Flow::Operands::convertsLambda() const {
  const auto *Conversion = dyn_cast_or_null<CXXConversionDecl>(Callee);
  return Conversion && Conversion->getParent()->isLambda() && Object;
}

bool Flow::isDefinedByUser(const FunctionDecl *F) const {
  return !isLibraryCode(definitionOr(F)) && !bodiesOf(F).empty();
}

FunctionList Flow::bodiesOf(const FunctionDecl *F) const {
  FunctionList Bodies;
  auto Add = [&](const FunctionDecl *Each) {
    if (Each = Each->getDefinition(); Each && !isLibraryCode(Each))
      Bodies.push_back(Each);
  };
  Add(F);
  if (const auto *Method = dyn_cast<CXXMethodDecl>(F))
    llvm::for_each(Code.overridersOf(Method), Add);
  return Bodies;
}

Sources Flow::sourcesOf(const Expr *E) {
  Sources Found;
  SmallVector<const Expr *> Worklist{E};
  while (!Worklist.empty())
    if (const Expr *Each = Worklist.pop_back_val();
        Each && holdsTarget(Each->getType()))
      addSources(Each, Found, Worklist);
  return Found;
}

/// Whether \p E has no value but those of its operands.
static bool passesOperandsOn(const Expr *E) {
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return !Binary->isPtrMemOp();
  return isa<ParenExpr, UnaryOperator, ArraySubscriptExpr, InitListExpr,
             CXXParenListInitExpr, CXXStdInitializerListExpr,
             CompoundLiteralExpr, MaterializeTemporaryExpr,
             CXXBindTemporaryExpr, CXXDefaultArgExpr, CXXDefaultInitExpr,
             CXXNewExpr, GenericSelectionExpr, ChooseExpr, AtomicExpr,
             SubstNonTypeTemplateParmExpr, ImplicitValueInitExpr,
             CXXScalarValueInitExpr, ArrayInitLoopExpr>(E);
}

/// Whether \p Cast makes a pointer that holds nothing yet.
static bool isNullOrFresh(const CastExpr *Cast, ASTContext &Ctx) {
  return Cast->getSubExpr()->isNullPointerConstant(
             Ctx, Expr::NPC_ValueDependentIsNotNull) ||
         llvm::is_contained({"malloc", "calloc"},
                            nameOf(calleeOf(bare(Cast->getSubExpr()))));
}

void Flow::addSources(const Expr *E, Sources &Found,
                      SmallVectorImpl<const Expr *> &Worklist) {
  if (isa<DeclRefExpr, MemberExpr>(E)) {
    addNamed(E, Found, Worklist);
  } else if (isa<CallExpr, CXXConstructExpr>(E)) {
    addResult(E, Found, Worklist);
  } else if (const auto *Cast = dyn_cast<CastExpr>(E)) {
    const Expr *From = Cast->getSubExpr();
    Worklist.push_back(From);
    Found.Unknown |= !holdsTarget(From->getType()) && !isNullOrFresh(Cast, Ctx);
  } else if (const auto *Choice = dyn_cast<AbstractConditionalOperator>(E)) {
    Worklist.append({Choice->getTrueExpr(), Choice->getFalseExpr()});
  } else if (const auto *Full = dyn_cast<FullExpr>(E)) {
    Worklist.push_back(Full->getSubExpr());
  } else if (const auto *Opaque = dyn_cast<OpaqueValueExpr>(E)) {
    Worklist.push_back(Opaque->getSourceExpr());
  } else if (passesOperandsOn(E)) {
    for (const Stmt *Child : evaluatedChildren(E))
      Worklist.push_back(dyn_cast<Expr>(Child));
  } else {
    Found.Unknown = true;
  }
}

void Flow::addNamed(const Expr *E, Sources &Found,
                    SmallVectorImpl<const Expr *> &Worklist) {
  const ValueDecl *Named = namedValue(E);
  const auto *Member = dyn_cast<MemberExpr>(E);
  if (const auto *F = dyn_cast<FunctionDecl>(Named))
    Found.Functions.insert(definitionOr(F));
  else if (const auto *Binding = dyn_cast<BindingDecl>(Named))
    Worklist.push_back(Binding->getBinding());
  else if (Member && isa<FieldDecl>(Named) && isLibraryCode(Named) &&
           holdsTarget(Member->getBase()->getType()))
    Worklist.push_back(Member->getBase());
  else if (isa<VarDecl, FieldDecl>(Named))
    Found.Holders.push_back(&Graph.holderOf(Named));
  else
    Found.Unknown = true;
}

static bool isAny(QualType T) {
  return stdClassName(T->isPointerType() ? T->getPointeeType() : T) == "any";
}

void Flow::addResult(const Expr *E, Sources &Found,
                     SmallVectorImpl<const Expr *> &Worklist) {
  Operands Given(E);
  const FunctionDecl *Callee = Given.Callee;
  if (Given.callsPointer())
    return Found.Holders.push_back(&Graph.resultOf(E));
  if (Given.convertsLambda())
    return Found.Functions.insert_range(
        callOperatorsIn(Given.Object->getType()));
  if (isDefinedByUser(Callee)) {
    for (const FunctionDecl *Body : bodiesOf(Callee))
      Found.Holders.push_back(&Graph.holderOf(Body));
    return;
  }
  Found.Unknown |= hasUnknownBody(Callee) || isSupportCode(Callee);
  if (hasUnknownBody(Callee) && !isLibraryCode(Callee))
    Found.Holders.push_back(&Graph.holderOf(Callee));
  const Receiver &Does = Library.of(Callee);
  for (const Expr *Operand : Given.all()) {
    Worklist.push_back(Operand);
    Found.Unknown |= isAny(Operand->getType());
    if (Does.Wraps)
      Found.Functions.insert_range(callOperatorsIn(Operand->getType()));
  }
  for (const FunctionDecl *Reached : Does.Reached)
    if (holdsTarget(Reached->getReturnType()))
      Found.Holders.push_back(&Graph.holderOf(Reached));
}

} // namespace clang::unrecurse
