// The part of Flow that scans the AST and adds a constraint for each store.
#include "matchers/callgraph/indirect/Flow.h"
#include "matchers/ast/Types.h"
#include "clang/AST/DynamicRecursiveASTVisitor.h"

namespace clang::unrecurse {

namespace {

/// Finds the user's variables at file and class scope.
class GlobalFinder : public ConstDynamicRecursiveASTVisitor {
public:
  GlobalFinder() { ShouldVisitTemplateInstantiations = true; }

  bool TraverseDecl(const Decl *D) override {
    if (!D ||
        (!isa<TranslationUnitDecl, LinkageSpecDecl>(D) && isLibraryCode(D)))
      return true;
    return ConstDynamicRecursiveASTVisitor::TraverseDecl(D);
  }
  bool TraverseStmt(const Stmt *) override { return true; }
  bool VisitVarDecl(const VarDecl *Var) override {
    if (Var->isFileVarDecl() && !Var->isTemplated() && Var->getInit())
      Globals.push_back(Var);
    return true;
  }

  std::vector<const VarDecl *> Globals;
};

} // namespace

Flow::Flow(const UserCode &Code, ASTContext &Ctx)
    : Code(Code), Ctx(Ctx), Library(Code) {
  GlobalFinder Finder;
  Finder.TraverseAST(Ctx);
  for (const VarDecl *Var : Finder.Globals) {
    scanVariable(Var);
    scanInitializer(Var);
  }
  for (const FunctionDecl *F : Code.definitions())
    if (!F->isDependentContext() && !isSupportCode(F))
      scanFunction(F);
  // A field that no visible code assigns may be set by library code or through
  // another type, so it may hold anything.
  for (const Holder &Each : Graph.holders())
    if (const auto *Field = dyn_cast_or_null<FieldDecl>(Each.Declaration);
        Field && ((!Each.Assigned && !Each.Held.Foreign) ||
                  StoredToUnknown.contains(elementOf(Field->getType()))))
      Graph.assign(Sources::unknown(), Graph.holderOf(Each.Declaration));
  solve();
  findSlots();
  resolve();
}

void Flow::scanFunction(const FunctionDecl *F) {
  Current = F;
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      if (const FieldDecl *Field = Initializer->getAnyMember())
        initialize(Field, Field->getType(), Initializer->getInit());
  SmallVector<const VarDecl *> Constants;
  walkExecuted(F, [&](const Stmt *S) {
    scan(S);
    if (const auto *Declaration = dyn_cast<DeclStmt>(S))
      for (const Decl *D : Declaration->decls())
        if (const auto *Var = dyn_cast<VarDecl>(D); Var && Var->isConstexpr())
          Constants.push_back(Var);
  });
  for (const VarDecl *Var : Constants)
    scanInitializer(Var);
}

/// Scans an initializer that is not evaluated as a part of any function.
void Flow::scanInitializer(const VarDecl *Var) {
  Current = nullptr;
  SmallVector<const Stmt *> Worklist{Var->getInit()};
  while (!Worklist.empty())
    walkExecuted(Worklist.pop_back_val(), [&](const Stmt *S) {
      scan(S);
      if (const auto *Constant = dyn_cast<ConstantExpr>(S))
        Worklist.push_back(Constant->getSubExpr());
    });
}

/// Whether a callable can be replaced through a value of type \p T.
static bool isWritableAlias(QualType T) {
  if (!T->isPointerOrReferenceType())
    return isStdHandle(T) || !ownedType(T).isNull();
  QualType Pointee = T->getPointeeType();
  return !Pointee->isFunctionType() && !Pointee.isConstQualified();
}

/// Whether \p Cast lets a callable be replaced through another type.
static bool hidesType(const CastExpr *Cast) {
  return Cast->getCastKind() == CK_BitCast &&
         isWritableAlias(Cast->getType()) &&
         isWritableAlias(Cast->getSubExpr()->getType()) &&
         !holdsTarget(Cast->getType());
}

void Flow::scan(const Stmt *S) {
  if (const auto *Declaration = dyn_cast<DeclStmt>(S)) {
    for (const Decl *D : Declaration->decls())
      if (const auto *Var = dyn_cast<VarDecl>(D))
        scanVariable(Var);
  } else if (const auto *Return = dyn_cast<ReturnStmt>(S); Return && Current) {
    initialize(Current, Current->getReturnType(), Return->getRetValue());
  } else if (const auto *E = dyn_cast<Expr>(S); E && !NonEscaping.contains(E)) {
    scanExpression(E);
  }
}

void Flow::scanExpression(const Expr *E) {
  if (isa<DeclRefExpr, MemberExpr>(E)) {
    if (const auto *F = dyn_cast<FunctionDecl>(namedValue(E)))
      AddressTaken.insert(definitionOr(F));
    else if (const auto *Access = dyn_cast<MemberExpr>(E))
      scanUnionAccess(Access);
  } else if (isa<CallExpr, CXXConstructExpr>(E)) {
    scanCall(E);
  } else if (const auto *Binary = dyn_cast<BinaryOperator>(E)) {
    if (Binary->getOpcode() == BO_Assign)
      scanAssignment(Binary->getLHS(), Binary->getRHS());
  } else if (const auto *List = dyn_cast<InitListExpr>(E)) {
    if (!List->isTransparent())
      scanAggregate(List, List->inits());
  } else if (const auto *Parenthesized = dyn_cast<CXXParenListInitExpr>(E)) {
    scanAggregate(E, Parenthesized->getInitExprs());
  } else if (const auto *Lambda = dyn_cast<LambdaExpr>(E)) {
    for (const LambdaCapture &Capture : Lambda->captures())
      if (Lambda->isInitCapture(&Capture))
        scanVariable(cast<VarDecl>(Capture.getCapturedVar()));
  } else if (const auto *Throw = dyn_cast<CXXThrowExpr>(E)) {
    if (Throw->getSubExpr())
      Thrown.push_back(Throw->getSubExpr()->getType());
  } else if (const auto *Atomic = dyn_cast<AtomicExpr>(E)) {
    for (const Stmt *Operand : Atomic->children())
      store(Atomic->getPtr(), sourcesOf(cast<Expr>(Operand)));
  } else if (const auto *New = dyn_cast<CXXNewExpr>(E)) {
    for (const Expr *Place : New->placement_arguments())
      store(bare(Place), sourcesOf(New->getInitializer()));
  } else if (const auto *Cast = dyn_cast<CastExpr>(E)) {
    if (hidesType(Cast))
      store(Cast->getSubExpr(), Sources::unknown());
    if (Cast->getCastKind() == CK_BitCast)
      overlay(Cast->getType()->getPointeeType(),
              Cast->getSubExpr()->getType()->getPointeeType());
  }
}

void Flow::scanUnionAccess(const MemberExpr *Access) {
  const auto *Field = dyn_cast<FieldDecl>(Access->getMemberDecl());
  if (Field && Field->getParent()->isUnion() &&
      Field->getType()->isRecordType())
    for (const FieldDecl *Other : Field->getParent()->fields())
      overlay(Field->getType(), Other->getType());
}

/// Where an \p A is accessed as a \p B, their common leading fields alias.
void Flow::overlay(QualType A, QualType B) {
  const RecordDecl *First = A.isNull() ? nullptr : A->getAsRecordDecl();
  const RecordDecl *Second = B.isNull() ? nullptr : B->getAsRecordDecl();
  if (!First || !Second || declaresSameEntity(First, Second))
    return;
  for (auto [One, Other] : llvm::zip(First->fields(), Second->fields())) {
    if (holdsTarget(One->getType()) && holdsTarget(Other->getType())) {
      Graph.assign(Sources::of(Graph.holderOf(One)), Graph.holderOf(Other));
      Graph.assign(Sources::of(Graph.holderOf(Other)), Graph.holderOf(One));
    } else if (One->getType()->isRecordType() !=
               Other->getType()->isRecordType()) {
      return;
    }
  }
}

void Flow::scanVariable(const VarDecl *Var) {
  initialize(Var, Var->getType(), Var->getInit());
  if (const auto *Tuple = dyn_cast<DecompositionDecl>(Var))
    for (const BindingDecl *Binding : Tuple->flat_bindings())
      if (const VarDecl *Element = Binding->getHoldingVar())
        initialize(Element, Element->getType(), Element->getInit());
}

void Flow::scanAssignment(const Expr *Place, const Expr *Value) {
  Sources From = sourcesOf(Value);
  if (From.empty())
    return;
  Sources Places = sourcesOf(Place);
  if (Places.Unknown)
    StoredToUnknown.insert(elementOf(Place->getType()));
  for (Holder *To : Places.Holders) {
    Graph.assign(From, *To);
    alias(*To, Place->getType(), From);
  }
}

void Flow::scanAggregate(const Expr *List, ArrayRef<Expr *> Values) {
  const RecordDecl *Record = List->getType()->getAsRecordDecl();
  if (!Record)
    return;
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Record))
    Values = Values.drop_front(
        std::min<size_t>(Class->getNumBases(), Values.size()));
  if (Record->isUnion() && !Values.empty())
    return initialize(Record, Values[0]->getType(), Values[0]);
  for (const FieldDecl *Field : Record->fields())
    if (!Field->isUnnamedBitField() && !Values.empty())
      initialize(Field, Field->getType(), Values.consume_front());
}

void Flow::scanCall(const Expr *E) {
  Operands Given(E);
  const auto *Invocation = dyn_cast<CallExpr>(E);
  const Expr *Callee =
      Invocation ? Invocation->getCallee()->IgnoreParenImpCasts() : nullptr;
  if (!Given.Callee) {
    assert(Callee && "a construction always has a constructor");
    const auto *Access = dyn_cast<BinaryOperator>(Callee);
    bool IsMethod =
        Access && Access->getRHS()->getType()->isMemberFunctionPointerType();
    return scanPointerCall(E, IsMethod ? Access->getRHS() : Callee);
  }
  if (isa_and_nonnull<DeclRefExpr, MemberExpr>(Callee))
    NonEscaping.insert(Callee);
  if (llvm::is_contained({"free", "memset", "realloc"}, nameOf(Given.Callee)) &&
      !Given.Arguments.empty() && isa<CastExpr>(Given.Arguments[0]))
    NonEscaping.insert(Given.Arguments[0]);
  if (Given.callsPointer())
    return scanPointerCall(E, Given.Object);
  if (Given.convertsLambda())
    return AddressTaken.insert_range(callOperatorsIn(Given.Object->getType()));
  for (const FunctionDecl *Body : bodiesOf(Given.Callee))
    passArguments(E, Body);
  if (isDefinedByUser(Given.Callee))
    return;
  noteErasedTypes(Given);
  scanLibraryCall(E, Given);
  // The unit that defines the callee continues the flow from its parameters.
  if (!isLibraryCode(Given.Callee))
    for (auto [Parameter, Argument] :
         llvm::zip(Given.Callee->parameters(), Given.Arguments))
      if (Sources Value = sourcesOf(Argument); !Value.empty())
        Graph.pass(Value, Graph.holderOf(Parameter));
}

/// Records the arguments that a binder or an `exception_ptr` comes to own.
void Flow::noteErasedTypes(const Operands &Given) {
  if (!Given.Callee->isInStdNamespace() || Given.Arguments.empty())
    return;
  if (nameOf(Given.Callee) == "make_exception_ptr")
    Thrown.push_back(Given.Arguments[0]->getType());
  if (!nameOf(Given.Callee).starts_with("bind"))
    return;
  Targets Called = sourcesOf(Given.Arguments[0]);
  Called.Functions.insert_range(callOperatorsIn(Given.Arguments[0]->getType()));
  for (const FunctionDecl *F : Called.Functions)
    for (const Expr *Argument : Given.Arguments)
      Bound[definitionOr(F)].push_back(Argument->getType());
}

void Flow::scanPointerCall(const Expr *E, const Expr *Pointer) {
  Sites.push_back({Current, E, Call::Kind::Pointer, sourcesOf(Pointer),
                   Pointer->getType()});
}

void Flow::passArguments(const Expr *E, const FunctionDecl *Callee) {
  for (auto [Parameter, Argument] :
       llvm::zip(Callee->parameters(), Operands(E).Arguments)) {
    Sources Value = sourcesOf(Argument);
    if (Value.empty())
      continue;
    Holder &To = Graph.holderOf(Parameter);
    Graph.pass(Value, To);
    alias(To, Parameter->getType(), Value);
    Arguments[&To].push_back(
        {Current, E, Call::Kind::Callback, Value, Argument->getType()});
  }
}

/// Whether the callee can replace a callable in \p Operand.
static bool isWritable(const Expr *Operand) {
  QualType T = Operand->getType();
  return isWritableAlias(T) || (Operand->isLValue() && !T.isConstQualified());
}

void Flow::scanLibraryCall(const Expr *E, const Operands &Given) {
  SmallVector<const Expr *, 4> Handed = Given.all();
  llvm::erase_if(Handed, [&](const Expr *Operand) {
    // The object of a user's method does not count as a callback.
    return (Operand == Given.Object && !isLibraryCode(Given.Callee)) ||
           callablesIn(Operand->getType()).empty();
  });
  if (Handed.empty())
    return;
  bool IsSupport = isSupportCode(Given.Callee);
  if (IsSupport || hasUnknownBody(Given.Callee))
    for (const Expr *Operand : llvm::make_filter_range(Handed, isWritable))
      store(Operand, Sources::unknown());
  if (IsSupport)
    return;
  const Receiver &Does = Library.of(Given.Callee);
  for (const Expr *Operand : Handed) {
    Sources Value = sourcesOf(Operand);
    Sources WithObjects = Value;
    WithObjects.Functions.insert_range(callOperatorsIn(Operand->getType()));
    const Sources &Kept = Does.Wraps ? WithObjects : Value;
    Graph.pass(Kept, isLibraryCode(Given.Callee) ? Stored : Exported);
    for (const Expr *Other : Handed)
      if (Other != Operand && isWritable(Other))
        store(Other, Kept);
    for (const FunctionDecl *Reached : Does.Reached)
      assignParameters(Reached, Kept);
    assignFields(Given.Object ? Given.Object->getType() : E->getType(), Kept);
    if (Does.Defers)
      Graph.pass(WithObjects, DeferredWork);
    if (Does.Calls)
      Sites.push_back({Current, E, Call::Kind::Callback, std::move(WithObjects),
                       Operand->getType()});
  }
}

void Flow::assignParameters(const FunctionDecl *F, const Sources &Value) {
  for (const ParmVarDecl *Parameter : F->parameters())
    if (holdsTarget(Parameter->getType()))
      Graph.assign(Value, Graph.holderOf(Parameter));
}

/// From C++20 on, a library class \p Owner can initialize an aggregate's fields
/// from arguments, as in `emplace_back`.
void Flow::assignFields(QualType Owner, const Sources &Value) {
  if (!Ctx.getLangOpts().CPlusPlus20)
    return;
  for (QualType Part :
       typeArguments(Owner->isPointerType() ? Owner->getPointeeType() : Owner))
    if (const CXXRecordDecl *Class = classDefinition(Part);
        Class && Class->isAggregate())
      for (const FieldDecl *Field : Class->fields())
        if (holdsTarget(Field->getType()))
          Graph.assign(Value, Graph.holderOf(Field));
}

void Flow::initialize(const Decl *D, QualType T, const Expr *Value) {
  Sources From = sourcesOf(Value);
  if (From.empty())
    return;
  Holder &To = Graph.holderOf(D);
  Graph.assign(From, To);
  alias(To, T, From);
}

void Flow::store(const Expr *Place, const Sources &Value) {
  if (!Value.empty())
    for (Holder *To : sourcesOf(Place).Holders)
      Graph.assign(Value, *To);
}

/// Makes stores through a reference, pointer or iterator reach its referent.
void Flow::alias(Holder &Reference, QualType T, const Sources &Referent) {
  if (isWritableAlias(T) && !T->isRValueReferenceType())
    for (Holder *Each : Referent.Holders)
      if (Each != &Reference)
        Graph.assign(Sources::of(Reference), *Each);
}

} // namespace clang::unrecurse
