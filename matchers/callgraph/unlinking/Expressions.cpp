// The part of the Interpreter that evaluates expressions.
#include "matchers/callgraph/Unlinking.h"
#include "matchers/callgraph/unlinking/Interpreter.h"
#include "llvm/ADT/SmallVectorExtras.h"

namespace clang::unrecurse::unlinking {

static Value truth(bool Is) { return {Value::Exactly, Is}; }

Value Interpreter::lookUp(const ValueDecl *D) const {
  for (const auto &[Name, V] : llvm::reverse(Now.Names))
    if (Name == D)
      return V;
  return {};
}

NodeId Interpreter::pointee(Value V) {
  if (V.Is == Value::Pointer || V.Is == Value::Object)
    return V.Id;
  if (V.Is == Value::Place && !isContainer(V) && !Now.Cells[V.Id].Stale)
    return Now.Cells[V.Id].Target;
  if (V.Is != Value::Exactly || V.Id != 0)
    fail();
  return None;
}

/// Returns the node that \p V points to, which is non-null from here on. A
/// by-value node that was moved from still exists, so it is recreated empty.
NodeId Interpreter::dereference(Value V) {
  NodeId N = pointee(V);
  if (Now.isNull(N) && V.Is == Value::Place &&
      Now.Cells[V.Id].Type.Holds == Shape::ByValue) {
    N = Now.Cells[V.Id].Target = Now.addNode();
    for (auto [Field, Type] : Links)
      if (Type.Holds != Shape::Raw)
        Now.Nodes[N].Links[Field] = Now.addEmpty(Type);
  }
  if (Now.isNull(N))
    Now.Abandoned = true;
  else
    Now.Nodes[N].IsNull = false;
  return N;
}

bool Interpreter::isTrue(Value V) {
  if (V.isPlain())
    return V.Is == Value::Exactly || V.Id ? V.Id : choose(2);
  NodeId N = pointee(V);
  if (!Now.Nodes[N].IsNull)
    Now.Nodes[N].IsNull = choose(2);
  return !Now.isNull(N);
}

SmallVector<Value, 3> Interpreter::evaluateAll(Arguments Given) {
  return llvm::map_to_vector<3>(Given,
                                [&](const Expr *E) { return evaluate(E); });
}

Operation operationOf(const Expr *E) {
  if (const auto *Unary = dyn_cast<UnaryOperator>(E))
    return {UnaryOperator::getOverloadedOperator(Unary->getOpcode()),
            {Unary->getSubExpr()}};
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return {BinaryOperator::getOverloadedOperator(Binary->getOpcode()),
            {Binary->getLHS(), Binary->getRHS()}};
  if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(E))
    return {BinaryOperator::getOverloadedOperator(Rewritten->getOpcode()),
            {Rewritten->getLHS(), Rewritten->getRHS()}};
  if (const auto *Subscript = dyn_cast<ArraySubscriptExpr>(E))
    return {OO_Subscript, {Subscript->getLHS(), Subscript->getRHS()}};
  if (const auto *Call = dyn_cast<CXXOperatorCallExpr>(E))
    return {Call->getOperator(), writtenArguments(Call)};
  return {OO_None, {}};
}

static bool callsUserOperator(const Expr *E) {
  const FunctionDecl *F = isa<CXXOperatorCallExpr>(E) ? calleeOf(E) : nullptr;
  return F && !F->isDefaulted() && !isInSystemHeader(F);
}

static bool capturesByReference(const LambdaExpr *Lambda) {
  return Lambda->getCaptureDefault() != LCD_ByCopy &&
         llvm::all_of(Lambda->captures(), [&](const LambdaCapture &Capture) {
           return !Lambda->isInitCapture(&Capture) &&
                  llvm::is_contained({LCK_This, LCK_ByRef},
                                     Capture.getCaptureKind());
         });
}

Value Interpreter::evaluate(const Expr *E) {
  if (Now.Abandoned)
    return {};
  E = bare(E);
  if (const auto *Number = dyn_cast<IntegerLiteral>(E))
    return {Value::Exactly,
            static_cast<unsigned>(Number->getValue().getLimitedValue(~0U))};
  if (const auto *Boolean = dyn_cast<CXXBoolLiteralExpr>(E))
    return truth(Boolean->getValue());
  if (isa<CXXNullPtrLiteralExpr, GNUNullExpr>(E))
    return truth(false);
  if (isa<CXXThisExpr>(E))
    return {Value::Pointer, Now.This};
  if (const auto *Ref = dyn_cast<DeclRefExpr>(E))
    if (Value V = lookUp(Ref->getDecl()); !V.isPlain())
      return V;
  if (std::optional<MemberAccess> Access = memberAccess(E))
    return evaluateMember(*Access, E);
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) {
    Value V =
        evaluate(isTrue(evaluate(Choice->getCond())) ? Choice->getTrueExpr()
                                                     : Choice->getFalseExpr());
    std::optional<Shape> Type = shapeOf(E->getType(), Class);
    return Type && E->isPRValue() ? construct(*Type, V) : V;
  }
  if (const auto *Delete = dyn_cast<CXXDeleteExpr>(E)) {
    Value V = evaluate(Delete->getArgument());
    if (!V.isPlain())
      destroy(Delete->isArrayForm() ? pointee(fail()) : pointee(V));
    return {};
  }
  if (const auto *Lambda = dyn_cast<LambdaExpr>(E); Lambda && isRelevant(E))
    return capturesByReference(Lambda)
               ? Value{Value::Closure, Now.This, false, Lambda}
               : fail();
  if (auto [Operator, Operands] = operationOf(E); !callsUserOperator(E))
    if (std::optional<Value> V = evaluateOperator(Operator, Operands))
      return V->isPlain() && mayReachNode(E->getType()) ? fail() : *V;
  if (const auto *Call = dyn_cast<CallExpr>(E)) {
    Value V = evaluateCall(Call);
    return V.Is == Value::Other && mayReachNode(E->getType()) ? fail() : V;
  }
  return evaluateOther(E);
}

/// Evaluates casts, constructions, and expressions that are not modelled.
Value Interpreter::evaluateOther(const Expr *E) {
  QualType T = E->getType();
  std::optional<Shape> Type = T.isNull() ? std::nullopt : shapeOf(T, Class);
  if (const auto *Cast = dyn_cast<ExplicitCastExpr>(E)) {
    Value V = evaluate(Cast->getSubExpr());
    if (T->isBooleanType())
      return truth(isTrue(V));
    if (Type && !Cast->getTypeAsWritten()->isReferenceType())
      return construct(*Type, V);
    return T->isVoidType() || (V.isPlain() && !mayReachNode(T)) ? Value()
                                                                : fail();
  }
  if (isa<CXXConstructExpr, CXXUnresolvedConstructExpr, InitListExpr>(E)) {
    if (Type)
      return construct(*Type, evaluateAll(writtenArguments(E)));
    if (isa<InitListExpr>(E) && writtenArguments(E).empty())
      return truth(false);
  }
  auto IsJump = llvm::IsaPred<ReturnStmt, BreakStmt, ContinueStmt, GotoStmt>;
  if (!isRelevant(E))
    return isa<StmtExpr>(E) && findNode(E, IsJump) ? fail() : Value();
  for (const Stmt *Child : evaluatedChildren(E))
    if (!isa<Expr>(Child) || !evaluate(cast<Expr>(Child)).isPlain())
      return fail();
  return mayReachNode(T) ? fail() : Value();
}

Value Interpreter::evaluateMember(const MemberAccess &Access, const Expr *E) {
  Value Base =
      Access.Base ? evaluate(Access.Base) : Value{Value::Pointer, Now.This};
  if (Base.Is == Value::Iterator || Base.Is == Value::Entry) {
    const Cell &C = Now.Cells[Base.Id];
    Base = {Value::Place, C.Element};
    if (C.Type.Form == Shape::Map)
      return Access.Name.getAsString() == "second" ? Base : Value();
  }
  if (!Base.isPlain()) {
    NodeId N = dereference(Base);
    for (auto [Field, Type] : Links)
      if (Field->getDeclName() == Access.Name.getName())
        return {Value::Place, Now.link(N, Field, Type)};
  }
  return mayReachNode(E->getType()) ? fail() : Value();
}

Value Interpreter::compare(OverloadedOperatorKind Operator, Value Left,
                           Value Right) {
  bool Equality = Operator == OO_EqualEqual || Operator == OO_ExclaimEqual;
  if (!Left.isPlain() || !Right.isPlain()) {
    if (Left.Is == Value::Index || Right.Is == Value::Index)
      return {};
    NodeId A = pointee(Left), B = pointee(Right);
    if (!Equality || (!Now.isNull(A) && !Now.isNull(B)))
      return {};
    return truth(isTrue({Value::Pointer, Now.isNull(A) ? B : A}) ==
                 (Operator == OO_ExclaimEqual));
  }
  if (Left.Is == Value::Other || Right.Is == Value::Other)
    return {};
  bool MayBeLess = Right.Is == Value::AtLeast || Left.Id < Right.Id;
  bool MayBeMore = Left.Is == Value::AtLeast || Left.Id > Right.Id;
  bool MayBeEqual = Left.Id == Right.Id ||
                    (Left.Id < Right.Id ? Left : Right).Is == Value::AtLeast;
  SmallVector<bool, 3> Results;
  auto Add = [&](bool Possible, std::array<OverloadedOperatorKind, 3> True) {
    if (Possible)
      Results.push_back(llvm::is_contained(True, Operator));
  };
  Add(MayBeLess, {OO_Less, OO_LessEqual, OO_ExclaimEqual});
  Add(MayBeMore, {OO_Greater, OO_GreaterEqual, OO_ExclaimEqual});
  Add(MayBeEqual, {OO_EqualEqual, OO_LessEqual, OO_GreaterEqual});
  assert(!Results.empty() && "two numbers are ordered in some way");
  return llvm::all_equal(Results) ? truth(Results[0]) : Value();
}

std::optional<Value>
Interpreter::evaluateOperator(OverloadedOperatorKind Operator,
                              Arguments Operands) {
  switch (Operator) {
  case OO_Exclaim:
    return truth(!isTrue(evaluate(Operands[0])));
  case OO_AmpAmp:
    return truth(isTrue(evaluate(Operands[0])) &&
                 isTrue(evaluate(Operands[1])));
  case OO_PipePipe:
    return truth(isTrue(evaluate(Operands[0])) ||
                 isTrue(evaluate(Operands[1])));
  case OO_Comma:
    return evaluateAll(Operands).back();
  case OO_Equal: {
    Value From = evaluate(Operands[1]), To = evaluate(Operands[0]);
    if (To.Is != Value::Place)
      return To.isPlain() && From.isPlain() ? Value() : fail();
    assign(To.Id, From);
    return To;
  }
  case OO_EqualEqual:
  case OO_ExclaimEqual:
  case OO_Less:
  case OO_LessEqual:
  case OO_Greater:
  case OO_GreaterEqual: {
    SmallVector<Value, 3> Sides = evaluateAll(Operands);
    return compare(Operator, Sides[0], Sides[1]);
  }
  case OO_Subscript: {
    SmallVector<Value, 3> Sides = evaluateAll(Operands);
    if (isContainer(Sides[0]))
      return callContainer(Sides[0].Id, "at", ArrayRef(Sides).drop_front());
    return Sides[0].isPlain() &&
                   (Sides.back().isPlain() || Sides.back().Is == Value::Index)
               ? Value()
               : fail();
  }
  case OO_Star: {
    if (Operands.size() != 1)
      return std::nullopt;
    Value V = evaluate(Operands[0]);
    if (V.Is != Value::Iterator)
      return V.isPlain() ? Value() : Value{Value::Object, dereference(V)};
    const Cell &C = Now.Cells[V.Id];
    return C.Type.Form == Shape::Map ? Value{Value::Entry, V.Id}
                                     : Value{Value::Place, C.Element};
  }
  default:
    return std::nullopt;
  }
}

/// The one function that \p E may call, or null.
static const FunctionDecl *onlyCandidate(const CallExpr *E) {
  const auto *Lookup = dyn_cast<OverloadExpr>(bare(E->getCallee()));
  if (!Lookup)
    return E->getDirectCallee();
  return Lookup->getNumDecls() == 1
             ? (*Lookup->decls_begin())->getUnderlyingDecl()->getAsFunction()
             : nullptr;
}

Value Interpreter::evaluateCall(const CallExpr *E) {
  SmallVector<const Expr *, 4> Given(E->arguments());
  if (const Expr *Disposed = disposedBy(E)) {
    Value V = evaluate(Disposed);
    if (V.Is == Value::Place && Now.Cells[V.Id].Type.Holds != Shape::Raw) {
      CellId Empty = Now.addEmpty(Now.Cells[V.Id].Type);
      swap(V, {Value::Place, Empty});
    }
    return {};
  }
  if (std::optional<MemberAccess> Access = memberAccess(bare(E->getCallee())))
    return evaluateMethod(E, *Access);
  const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E);
  bool CallsObject = Operator && Operator->getOperator() == OO_Call;
  if (Value V = lookUp(variableOf(CallsObject ? Given[0] : E->getCallee()));
      V.Is == Value::Closure) {
    const FunctionDecl *Instance = E->getDirectCallee();
    return call(Instance ? Instance : V.Lambda->getCallOperator(), V.Id,
                ArrayRef(Given).drop_front(CallsObject));
  }
  if (StringRef Name = stdCallee(E); !Name.empty()) {
    SmallVector<Value, 3> Values = evaluateAll(Given);
    if (llvm::all_of(Values, [](Value V) { return V.isPlain(); }))
      return {};
    // Moving from a const object copies it.
    if (Name == "move" && Given.size() == 1 &&
        Given[0]->getType().isConstQualified())
      return Values[0];
    std::optional<Value> Result = callLibrary(Name, Values);
    return Result ? *Result : fail();
  }
  const FunctionDecl *F = onlyCandidate(E);
  if (F && !Operator && F->hasBody() && !isInSystemHeader(F) && isRelevant(E))
    return call(F, None, Given);
  return evaluateOpaque(E);
}

Value Interpreter::evaluateMethod(const CallExpr *E,
                                  const MemberAccess &Access) {
  Value Base =
      Access.Base ? evaluate(Access.Base) : Value{Value::Pointer, Now.This};
  if (Base.isPlain())
    return evaluateOpaque(E);
  std::string Name = Access.Name.getAsString();
  bool Arrow = Access.Arrow;
  if (Base.Is == Value::Iterator &&
      Now.Cells[Base.Id].Type.Form != Shape::Map) {
    Base = {Value::Place, Now.Cells[Base.Id].Element};
    Arrow = false;
  }
  if (isContainer(Base)) {
    Value V = callContainer(Base.Id, Name, evaluateAll(writtenArguments(E)));
    // Nothing can be moved out through the iterators of a const container.
    if (V.Is == Value::Begin && Access.Base->getType().isConstQualified() &&
        Now.Cells[Base.Id].Type.Holds != Shape::Raw)
      return fail();
    return V;
  }
  if (Base.Is == Value::Place && !Arrow &&
      Now.Cells[Base.Id].Type.Holds != Shape::ByValue)
    return callOwner(Base.Id, Name, evaluateAll(writtenArguments(E)));
  NodeId N = dereference(Base);
  const FunctionDecl *F = onlyCandidate(E);
  if (auto Found = Class->lookup(Access.Name.getName());
      !F && Found.isSingleResult())
    F = Found.front()->getAsFunction();
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(F);
  if (!Method || isa<CXXDestructorDecl>(Method))
    return fail();
  if (Method->hasBody() && !Method->isVirtual())
    return call(Method, N, SmallVector<const Expr *, 4>(E->arguments()));
  return Method->isConst() ? evaluateOpaque(E) : fail();
}

/// Evaluates a call that is not followed. It may only get nodes to read them.
Value Interpreter::evaluateOpaque(const CallExpr *E) {
  for (const Expr *Argument : E->arguments()) {
    QualType T = Argument->getType();
    bool Reads = T->isPointerType()
                     ? T->getPointeeType().isConstQualified()
                     : T.isConstQualified() ||
                           (T->isScalarType() && Argument->isPRValue());
    Value V = evaluate(Argument);
    if (!V.isPlain() && (!Reads || V.Moved || V.Is == Value::Closure))
      return fail();
  }
  const Expr *Callee = bare(E->getCallee());
  return memberAccess(Callee) || evaluate(Callee).isPlain() ? Value() : fail();
}

} // namespace clang::unrecurse::unlinking
