// The part of the Interpreter that enumerates paths and executes statements.
#include "matchers/ast/Types.h"
#include "matchers/callgraph/unlinking/Interpreter.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse::unlinking {

static constexpr unsigned MaxSteps = 500000;
static constexpr unsigned MaxCallDepth = 12;
/// Destructors may nest this deep: for a node, for a node that it has emptied,
/// and for the moved-from values in that one.
static constexpr unsigned MaxNesting = 3;

bool Interpreter::prove() {
  for (const CXXBaseSpecifier &Base : Class->bases())
    if (!stdClassName(Base.getType()).empty() &&
        leadsTo(Base.getType(), Class, false))
      return false;
  for (const FieldDecl *Field : Class->fields()) {
    if (std::optional<Shape> Type = shapeOf(Field->getType(), Class))
      Links[Field] = *Type;
    else if (leadsTo(Field->getType(), Class, false))
      return false;
  }
  if (Links.empty() || Class->isUnion())
    return false;
  forEachPath([&] {
    NodeId First = Now.addNode();
    Now.Nodes[First].IsNull = false;
    destroy(First);
  });
  return DestroysNodes && !Failed;
}

/// Replays \p Run from the current state, once for each sequence of choices.
void Interpreter::forEachPath(llvm::function_ref<void()> Run) {
  const Path Start = Now;
  llvm::SaveAndRestore OuterChoices(Choices, {});
  llvm::SaveAndRestore OuterNext(NextChoice);
  do {
    NextChoice = 0;
    Run();
    Now = Start;
    while (!Choices.empty() && ++Choices.back().first == Choices.back().second)
      Choices.pop_back();
  } while (!Choices.empty() && !Failed);
}

unsigned Interpreter::choose(unsigned Count) {
  assert(Count > 0 && "nothing to choose from");
  if (Now.Abandoned)
    return 0;
  if (NextChoice == Choices.size())
    Choices.emplace_back(0, Count);
  return Choices[NextChoice++].first;
}

Value Interpreter::fail() {
  Failed |= !Now.Abandoned;
  Now.Abandoned = true;
  return {};
}

/// Whether \p Root may touch a node other than through a plain member of this.
bool Interpreter::isRelevant(const Stmt *Root) {
  bool Found = false;
  walk(Root, [&](const Stmt *S) {
    const auto *Member = dyn_cast<MemberExpr>(S);
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    std::optional<MemberAccess> Access = memberAccess(S);
    if (const auto *E = dyn_cast<Expr>(S))
      Found |= mayReachNode(E->getType());
    if (const auto *Declaration = dyn_cast<DeclStmt>(S))
      Found |= llvm::any_of(Declaration->decls(), [&](const Decl *D) {
        return isa<VarDecl>(D) && mayReachNode(cast<VarDecl>(D)->getType());
      });
    Found |= (Ref && !lookUp(Ref->getDecl()).isPlain()) ||
             (Access && !Member && !Access->Base);
    return !Found && !(Member && isa<FieldDecl>(Member->getMemberDecl()) &&
                       isa<CXXThisExpr>(bare(Member->getBase())));
  });
  return Found;
}

static bool jumpsOut(const Stmt *Root) {
  bool Found = false;
  walk(Root, [&](const Stmt *S) {
    Found |= isa<BreakStmt, ContinueStmt>(S);
    if (isa<SwitchStmt>(S))
      Found |= findNode(S, llvm::IsaPred<ContinueStmt>) != nullptr;
    return !isLoop(S) && !isa<SwitchStmt, LambdaExpr>(S);
  });
  walkEvaluated(Root, [&](const Stmt *S) {
    Found |= isa<ReturnStmt, GotoStmt, IndirectGotoStmt>(S);
    return !Found;
  });
  return Found;
}

void Interpreter::destroyLocals(size_t Count) {
  while (Now.Locals.size() > Count) {
    clear(Now.Locals.back());
    Now.Cells[Now.Locals.pop_back_val()].Stale = true;
  }
}

Interpreter::Flow Interpreter::executeInScope(llvm::function_ref<Flow()> Run) {
  size_t Locals = Now.Locals.size(), Names = Now.Names.size();
  Flow Result = Run();
  destroyLocals(Locals);
  Now.Names.truncate(Names);
  return Result;
}

bool Interpreter::holds(const Expr *Condition) {
  size_t Locals = Now.Locals.size();
  bool Result = !Condition || isTrue(evaluate(Condition));
  destroyLocals(Locals);
  return Result;
}

Interpreter::Flow Interpreter::execute(const Stmt *S) {
  if (++Steps > MaxSteps)
    fail();
  if (Now.Abandoned)
    return Flow::Return;
  if (!S)
    return Flow::Next;
  if (isa<BreakStmt, ContinueStmt>(S))
    return isa<BreakStmt>(S) ? Flow::Break : Flow::Continue;
  if (const auto *Declaration = dyn_cast<DeclStmt>(S)) {
    for (const Decl *D : Declaration->decls())
      if (const auto *Var = dyn_cast<VarDecl>(D))
        declare(Var);
    return Flow::Next;
  }
  return executeInScope([&] { return executeCompound(S); });
}

Interpreter::Flow Interpreter::executeCompound(const Stmt *S) {
  if (const auto *Block = dyn_cast<CompoundStmt>(S)) {
    for (const Stmt *Each : Block->body())
      if (Flow Result = execute(Each); Result != Flow::Next)
        return Result;
    return Flow::Next;
  }
  if (const auto *Return = dyn_cast<ReturnStmt>(S)) {
    Value V = Return->getRetValue() ? evaluate(Return->getRetValue()) : Value();
    // If the result is a link, the caller has allocated a cell for it.
    if (Now.Returned.Is == Value::Place && Now.Returned.Moved)
      assign(Now.Returned.Id, V);
    else
      Now.Returned = V;
    return Flow::Return;
  }
  if (!isRelevant(S) && !jumpsOut(S))
    return Flow::Next;
  if (const auto *E = dyn_cast<Expr>(S)) {
    evaluate(E);
    return Flow::Next;
  }
  if (const auto *Marked = dyn_cast<AttributedStmt>(S))
    return execute(Marked->getSubStmt());
  if (const auto *If = dyn_cast<IfStmt>(S); If && !If->isConsteval()) {
    execute(If->getInit());
    execute(If->getConditionVariableDeclStmt());
    return execute(holds(If->getCond()) ? If->getThen() : If->getElse());
  }
  if (const auto *While = dyn_cast<WhileStmt>(S))
    return executeLoop(While->getConditionVariableDeclStmt(), While->getCond(),
                       While->getBody(), nullptr);
  if (const auto *For = dyn_cast<ForStmt>(S)) {
    if (std::optional<Flow> Result = executeCounted(For))
      return *Result;
    execute(For->getInit());
    return executeLoop(For->getConditionVariableDeclStmt(), For->getCond(),
                       For->getBody(), For->getInc());
  }
  if (const auto *Do = dyn_cast<DoStmt>(S))
    return repeat([&] {
      Flow Result = execute(Do->getBody());
      if (Result == Flow::Break || Result == Flow::Return)
        return Result;
      return holds(Do->getCond()) ? Flow::Next : Flow::Break;
    });
  if (const auto *For = dyn_cast<CXXForRangeStmt>(S)) {
    execute(For->getInit());
    if (Value Range = evaluate(For->getRangeInit()); isContainer(Range))
      return forEachElement(Range.Id, For->getBody(), [&] {
        const Cell &C = Now.Cells[Range.Id];
        bind(For->getLoopVariable(), C.Type.Form == Shape::Map
                                         ? Value{Value::Entry, Range.Id}
                                         : Value{Value::Place, C.Element});
      });
  }
  fail();
  return Flow::Return;
}

/// Widens the state until it is an invariant of \p Iteration, then continues
/// from one of the paths that leave the loop.
Interpreter::Flow Interpreter::repeat(llvm::function_ref<Flow()> Iteration) {
  llvm::SmallSet<CellId, 8> Varying;
  std::vector<std::pair<Path, Flow>> Exits;
  for (bool Changed = true; Changed && !Failed && !Now.Abandoned;) {
    std::vector<Heap> Ends;
    Exits.clear();
    forEachPath([&] {
      Flow Result = executeInScope(Iteration);
      if (Now.Abandoned)
        return;
      if (Result == Flow::Break || Result == Flow::Return)
        Exits.emplace_back(Now, Result == Flow::Break ? Flow::Next : Result);
      else
        Ends.push_back(Now);
    });
    // Stop at the first change: the other states lack the nodes that it adds.
    Changed = llvm::any_of(
        Ends, [&](const Heap &End) { return Now.widen(End, Varying); });
  }
  if (Exits.empty() || Failed) {
    Now.Abandoned = true;
    return Flow::Return;
  }
  auto &[State, Result] = Exits[choose(Exits.size())];
  Now = std::move(State);
  return Result;
}

Interpreter::Flow Interpreter::executeLoop(const Stmt *Variable,
                                           const Expr *Condition,
                                           const Stmt *Body, const Expr *Step) {
  return repeat([&] {
    execute(Variable);
    Flow Result = holds(Condition) ? execute(Body) : Flow::Break;
    return Result == Flow::Break || Result == Flow::Return ? Result
                                                           : execute(Step);
  });
}

Interpreter::Flow Interpreter::forEachElement(CellId Container,
                                              const Stmt *Body,
                                              llvm::function_ref<void()> Bind) {
  if (Now.Cells[Container].Sizes == Zero)
    return Flow::Next;
  Now.merge(Container);
  bool LeavesNodes = false;
  // A nameless variable records whether the loop finished without a `break`.
  Now.Names.emplace_back(nullptr, Value());
  Flow Result = repeat([&] {
    if (choose(2)) {
      Now.Names.back().second = {Value::Exactly};
      return Flow::Break;
    }
    CellId Current = Now.track(Container, Position::Current);
    Flow AfterBody = executeInScope([&] {
      Bind();
      return execute(Body);
    });
    if (Now.Cells[Container].Element != Current)
      fail();
    LeavesNodes |= !Now.Abandoned && !Now.isNull(Now.Cells[Current].Target);
    Now.merge(Container);
    return AfterBody;
  });
  if (Now.Names.pop_back_val().second.Is == Value::Exactly)
    Now.Cells[Container].Occupied = LeavesNodes;
  return Result;
}

/// The `c` of a \p Bound that is `c.size()` or `c.end()`, or is the constant
/// size of an array that \p Body indexes.
static const Expr *boundedRange(const Expr *Bound, const Stmt *Body,
                                const ASTContext &Ctx) {
  if (const auto *Call = dyn_cast<CallExpr>(bare(Bound))) {
    std::optional<MemberAccess> Access = memberAccess(bare(Call->getCallee()));
    return Access && llvm::is_contained({"end", "rend", "size"},
                                        Access->Name.getAsString())
               ? Access->Base
               : nullptr;
  }
  std::optional<llvm::APSInt> Count = Bound->isValueDependent()
                                          ? std::nullopt
                                          : Bound->getIntegerConstantExpr(Ctx);
  return cast_or_null<Expr>(findNode(Body, [&](const Stmt *S) {
    const auto *Member = dyn_cast<MemberExpr>(S);
    const ConstantArrayType *Array =
        Member ? Ctx.getAsConstantArrayType(Member->getType()) : nullptr;
    return Count && Array && *Count == Array->getSExtSize();
  }));
}

/// Executes `for (i = 0; i < c.size(); ++i)`, or the same with iterators, as a
/// loop over the elements. The counter may only be used to access the element.
std::optional<Interpreter::Flow>
Interpreter::executeCounted(const ForStmt *Loop) {
  const auto *Init = dyn_cast_or_null<DeclStmt>(Loop->getInit());
  if (!Init || !Init->isSingleDecl() || !Loop->getCond() || !Loop->getInc())
    return std::nullopt;
  const auto *Var = dyn_cast<VarDecl>(Init->getSingleDecl());
  auto [Test, Sides] = operationOf(bare(Loop->getCond()));
  auto [Step, Stepped] = operationOf(bare(Loop->getInc()));
  if (!Var || !Var->hasInit() || (Test != OO_Less && Test != OO_ExclaimEqual) ||
      Step != OO_PlusPlus || variableOf(Sides[0]) != Var ||
      variableOf(Stepped[0]) != Var)
    return std::nullopt;
  const Expr *Named =
      boundedRange(Sides[1], Loop->getBody(), Var->getASTContext());
  if (!Named || findNode(Named, [&](const Stmt *S) {
        const auto *Ref = dyn_cast<DeclRefExpr>(S);
        return Ref && isa<VarDecl>(Ref->getDecl()) &&
               lookUp(Ref->getDecl()).isPlain();
      }))
    return std::nullopt;
  Value First = evaluate(Var->getInit()), Range = evaluate(Named);
  bool Indexed = First.Is == Value::Exactly && First.Id == 0;
  if (!isContainer(Range) ||
      !(Indexed || (First.Is == Value::Begin && First.Id == Range.Id)))
    return std::nullopt;
  return forEachElement(Range.Id, Loop->getBody(), [&] {
    Now.Names.emplace_back(
        Var, Value{Indexed ? Value::Index : Value::Iterator, Range.Id});
    // The bound is read again, and must name the same container.
    if (evaluate(Named).Id != Range.Id)
      fail();
  });
}

void Interpreter::declare(const VarDecl *Var) {
  const Expr *Init = bare(Var->getInit());
  std::optional<Shape> Type = shapeOf(Var->getType(), Class);
  if (!Type && !mayReachNode(Var->getType()) && !isRelevant(Init))
    return;
  size_t Before = Now.Locals.size();
  Value V;
  if (!Init && Type && Type->Holds == Shape::Raw &&
      Type->Form != Shape::Sequence)
    V = {Value::Place, Now.addUnknown(*Type)};
  else if (Type && (!Init || isa<ParenListExpr, InitListExpr>(Init)))
    V = construct(*Type, evaluateAll(Init ? writtenArguments(Init)
                                          : SmallVector<const Expr *, 4>()));
  else if (isa_and_nonnull<ParenListExpr, InitListExpr>(Init) &&
           Var->getType()->getContainedAutoType() &&
           writtenArguments(Init).size() == 1)
    V = evaluate(writtenArguments(Init)[0]);
  else if (Init)
    V = evaluate(Init);
  size_t Temporaries = Now.Locals.size();
  bind(Var, V);
  if (Var->getType()->isReferenceType())
    return;
  // The variable outlives the temporaries of its initializer.
  size_t Added = Now.Locals.size() - Temporaries;
  std::rotate(Now.Locals.begin() + Before, Now.Locals.begin() + Temporaries,
              Now.Locals.end());
  destroyLocals(Before + Added);
}

void Interpreter::bind(const VarDecl *Var, Value V) {
  QualType T = Var->getType();
  std::optional<Shape> Type = shapeOf(T, Class);
  if (!Type && T->isDependentType() && T->getContainedAutoType() &&
      !T->isReferenceType()) {
    if (V.Is == Value::Place)
      Type = Now.Cells[V.Id].Type;
    else if (V.Is == Value::Pointer)
      Type = Shape();
  }
  const ValueDecl *Name = Var;
  if (const auto *Pair = dyn_cast<DecompositionDecl>(Var);
      Pair && !V.isPlain()) {
    if (V.Is != Value::Entry || !T->isReferenceType())
      fail();
    Name = Pair->bindings().back();
    V = {Value::Place, Now.Cells[V.Is == Value::Entry ? V.Id : None].Element};
  } else if (Type) {
    V = construct(*Type, V);
  } else if (V.isPlain() || T->isBooleanType()) {
    V = mayReachNode(T) ? fail() : Value();
  } else if (V.Is != Value::Closure && !T->isReferenceType()) {
    fail();
  }
  if (!V.isPlain() && !Var->hasLocalStorage())
    fail();
  V.Moved = false;
  Now.Names.emplace_back(Name, V);
}

Value Interpreter::call(const FunctionDecl *F, NodeId This, Arguments Given) {
  llvm::SaveAndRestore Depth(CallDepth, CallDepth + 1);
  if (!F->hasBody(F) || F->getNumParams() != Given.size() ||
      CallDepth > MaxCallDepth)
    return fail();
  Followed.insert(F);
  SmallVector<Value, 3> Values = evaluateAll(Given);
  QualType T = F->getReturnType();
  std::optional<Shape> Type = shapeOf(T, Class);
  Value Outer =
      std::exchange(Now.Returned, Type ? construct(*Type, {}) : Value());
  NodeId Caller = std::exchange(Now.This, This);
  executeInScope([&] {
    for (auto [Parameter, V] : llvm::zip(F->parameters(), Values))
      bind(Parameter, V);
    return execute(F->getBody());
  });
  Now.This = Caller;
  Value Result = std::exchange(Now.Returned, Outer);
  if (T->isBooleanType())
    return {Value::Exactly, isTrue(Result)};
  if (Type || T->isReferenceType())
    return Result;
  return Result.isPlain() ? Value() : fail();
}

void Interpreter::destroy(NodeId N) {
  if (Now.Abandoned || !isTrue({Value::Pointer, N}))
    return;
  DestroysNodes |= !Now.Dying.empty();
  if (Now.Dying.size() == MaxNesting) {
    fail();
    return;
  }
  Now.Dying.push_back(N);
  call(Destructor, N, {});
  for (auto [Field, Type] : llvm::reverse(Links))
    if (Type.Holds != Shape::Raw)
      clear(Now.link(N, Field, Type));
  assert(Now.Dying.back() == N && "destructors finish innermost first");
  Now.Dying.pop_back();
}

} // namespace clang::unrecurse::unlinking
