#include "matchers/ast/Syntax.h"
#include "clang/AST/ExprConcepts.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

static bool isImplicitConstruction(const CXXConstructExpr *E) {
  if (isa<CXXTemporaryObjectExpr>(E) || E->getNumArgs() == 0 ||
      isa<CXXDefaultArgExpr>(E->getArg(0)))
    return false;
  return E->isElidable() ||
         (E->getParenOrBraceRange().isInvalid() &&
          !E->isListInitialization()) ||
         E->getSourceRange() == E->getArg(0)->getSourceRange();
}

const Expr *unwrapOnce(const Expr *E) {
  if (const auto *Cast = dyn_cast<ImplicitCastExpr>(E))
    return Cast->getSubExpr();
  if (const auto *Paren = dyn_cast<ParenExpr>(E))
    return Paren->getSubExpr();
  if (const auto *Unary = dyn_cast<UnaryOperator>(E))
    return Unary->getOpcode() == UO_Extension ? Unary->getSubExpr() : nullptr;
  if (const auto *Full = dyn_cast<FullExpr>(E))
    return Full->getSubExpr();
  if (const auto *Temporary = dyn_cast<MaterializeTemporaryExpr>(E))
    return Temporary->getSubExpr();
  if (const auto *Bind = dyn_cast<CXXBindTemporaryExpr>(E))
    return Bind->getSubExpr();
  if (const auto *List = dyn_cast<CXXStdInitializerListExpr>(E))
    return List->getSubExpr();
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(E))
    return isImplicitConstruction(Construct) ? Construct->getArg(0) : nullptr;
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E))
    return Operator->getOperator() == OO_Arrow ? Operator->getArg(0) : nullptr;
  if (const auto *Call = dyn_cast<CXXMemberCallExpr>(E)) {
    const Expr *Object = Call->getImplicitObjectArgument();
    if (Object && isa_and_nonnull<CXXConversionDecl>(Call->getMethodDecl()) &&
        Object->getSourceRange() == Call->getSourceRange())
      return Object;
  }
  return nullptr;
}

const Expr *bare(const Expr *E) {
  while (const Expr *Inner = E ? unwrapOnce(E) : nullptr)
    E = Inner;
  return E;
}

template <typename ChildrenOf>
static void walkWith(const Stmt *Root, ChildrenOf Children,
                     llvm::function_ref<bool(const Stmt *)> Enter) {
  SmallVector<const Stmt *, 32> Worklist{Root};
  while (!Worklist.empty()) {
    const Stmt *S = Worklist.pop_back_val();
    if (!S || !Enter(S))
      continue;
    size_t First = Worklist.size();
    for (const Stmt *Child : Children(S))
      Worklist.push_back(Child);
    std::reverse(Worklist.begin() + First, Worklist.end());
  }
}

void walk(const Stmt *Root, llvm::function_ref<bool(const Stmt *)> Enter) {
  walkWith(Root, [](const Stmt *S) { return S->children(); }, Enter);
}

static SmallVector<const Stmt *, 4> initializersOf(const DeclStmt *S) {
  SmallVector<const Stmt *, 4> Result;
  for (const Decl *D : S->decls()) {
    const auto *Var = dyn_cast<VarDecl>(D);
    if (!Var || Var->isConstexpr())
      continue;
    if (const auto *Array = dyn_cast<VariableArrayType>(Var->getType()))
      Result.push_back(Array->getSizeExpr());
    Result.push_back(Var->getInit());
  }
  return Result;
}

static SmallVector<const Stmt *, 4> maybeEvaluatedChildren(const Stmt *S) {
  if (isa<UnaryExprOrTypeTraitExpr, CXXNoexceptExpr, RequiresExpr,
          ConstantExpr>(S))
    return {};
  if (const auto *TypeId = dyn_cast<CXXTypeidExpr>(S);
      TypeId && !TypeId->isPotentiallyEvaluated())
    return {};
  if (const auto *Lambda = dyn_cast<LambdaExpr>(S))
    return {Lambda->capture_init_begin(), Lambda->capture_init_end()};
  if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(S))
    return {Default->getExpr()};
  if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(S))
    return {Default->getExpr()};
  if (const auto *Generic = dyn_cast<GenericSelectionExpr>(S);
      Generic && !Generic->isResultDependent())
    return {Generic->getResultExpr()};
  if (const auto *Choice = dyn_cast<ChooseExpr>(S);
      Choice && !Choice->isConditionDependent())
    return {Choice->getChosenSubExpr()};
  if (const auto *Invocation = dyn_cast<CallExpr>(S);
      Invocation && Invocation->getDirectCallee() &&
      Invocation->isUnevaluatedBuiltinCall(
          Invocation->getDirectCallee()->getASTContext()))
    return {};
  if (const auto *Declaration = dyn_cast<DeclStmt>(S))
    return initializersOf(Declaration);
  if (const auto *If = dyn_cast<IfStmt>(S); If && If->isConsteval())
    return {If->isNegatedConsteval() ? If->getThen() : If->getElse()};
  return {S->child_begin(), S->child_end()};
}

SmallVector<const Stmt *, 4> evaluatedChildren(const Stmt *S) {
  SmallVector<const Stmt *, 4> Children = maybeEvaluatedChildren(S);
  llvm::erase(Children, nullptr);
  return Children;
}

void walkEvaluated(const Stmt *Root,
                   llvm::function_ref<bool(const Stmt *)> Enter) {
  walkWith(Root, maybeEvaluatedChildren, Enter);
}

const Stmt *findNode(const Stmt *Root,
                     llvm::function_ref<bool(const Stmt *)> Test) {
  const Stmt *Found = nullptr;
  walk(Root, [&](const Stmt *S) {
    if (!Found && Test(S))
      Found = S;
    return !Found;
  });
  return Found;
}

bool mentions(const Stmt *Root, const ValueDecl *Variable) {
  return findNode(Root, [&](const Stmt *S) {
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    return Ref && Ref->getDecl() == Variable;
  });
}

bool isAssignment(const Expr *E) {
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E))
    return Operator->isAssignmentOp();
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  return Binary && Binary->isAssignmentOp();
}

std::pair<const Expr *, const Expr *> assignmentSides(const Stmt *S) {
  if (const auto *E = dyn_cast<Expr>(S))
    S = bare(E);
  if (const auto *Binary = dyn_cast<BinaryOperator>(S);
      Binary && Binary->getOpcode() == BO_Assign)
    return {Binary->getLHS(), Binary->getRHS()};
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(S);
      Operator && Operator->getOperator() == OO_Equal)
    return {Operator->getArg(0), Operator->getArg(1)};
  return {};
}

bool reassigns(const Stmt *S, const VarDecl *Variable) {
  if (const Expr *Target = assignmentSides(S).first)
    return variableOf(Target) == Variable;
  if (const auto *Compound = dyn_cast<CompoundAssignOperator>(S))
    return variableOf(Compound->getLHS()) == Variable;
  if (const auto *Unary = dyn_cast<UnaryOperator>(S))
    return (Unary->isIncrementDecrementOp() ||
            Unary->getOpcode() == UO_AddrOf) &&
           variableOf(Unary->getSubExpr()) == Variable;
  if (std::optional<MemberAccess> Access = memberAccess(S))
    return !Access->Arrow && Access->Base &&
           variableOf(Access->Base) == Variable &&
           llvm::is_contained({"reset", "swap"}, Access->Name.getAsString());
  auto Binds = [&](const Expr *Operand) {
    return Operand && Operand->isLValue() && variableOf(Operand) == Variable &&
           !Operand->getType().isConstQualified();
  };
  if (const auto *Declaration = dyn_cast<DeclStmt>(S))
    return llvm::any_of(Declaration->decls(), [&](const Decl *D) {
      const auto *Var = dyn_cast<VarDecl>(D);
      return Var && Var->getType()->isReferenceType() && Binds(Var->getInit());
    });
  const auto *E = dyn_cast<Expr>(S);
  return isa<CallExpr, CXXConstructExpr, InitListExpr>(S) &&
         (!isa<CallExpr>(E) || withoutMove(E) == E) &&
         llvm::any_of(writtenArguments(E), Binds);
}

bool isReassigned(const VarDecl *Variable, const Stmt *Root) {
  return findNode(Root, [&](const Stmt *S) { return reassigns(S, Variable); });
}

const VarDecl *variableOf(const Expr *E) {
  const auto *Ref = dyn_cast_or_null<DeclRefExpr>(bare(E));
  return Ref ? dyn_cast<VarDecl>(Ref->getDecl()) : nullptr;
}

StringRef nameOf(const NamedDecl *D) {
  return D && D->getIdentifier() ? D->getName() : "";
}

bool declaresName(const FunctionDecl *F, StringRef Name) {
  auto IsNamed = [&](const Decl *D) {
    return nameOf(dyn_cast<NamedDecl>(D)) == Name;
  };
  return !Name.empty() && (llvm::any_of(F->parameters(), IsNamed) ||
                           llvm::any_of(F->decls(), IsNamed));
}

StringRef stdCallee(const Expr *E) {
  const auto *Call = dyn_cast_or_null<CallExpr>(E);
  if (!Call)
    return "";
  const NamedDecl *Callee = Call->getDirectCallee();
  if (const auto *Lookup = dyn_cast<UnresolvedLookupExpr>(Call->getCallee());
      Lookup && Lookup->getNumDecls())
    Callee = (*Lookup->decls_begin())->getUnderlyingDecl();
  return Callee && Callee->isInStdNamespace() ? nameOf(Callee) : "";
}

const Expr *withoutMove(const Expr *E) {
  E = bare(E);
  StringRef Name = stdCallee(E);
  if ((Name == "move" || Name == "forward") &&
      cast<CallExpr>(E)->getNumArgs() == 1)
    return bare(cast<CallExpr>(E)->getArg(0));
  return E;
}

template <typename Access>
static MemberAccess accessOf(const Access *E, DeclarationNameInfo Name) {
  return {E->isImplicitAccess() ? nullptr : E->getBase(), E->isArrow(), Name};
}

std::optional<MemberAccess> memberAccess(const Stmt *S) {
  if (const auto *E = dyn_cast<MemberExpr>(S))
    return accessOf(E, E->getMemberNameInfo());
  if (const auto *E = dyn_cast<CXXDependentScopeMemberExpr>(S))
    return accessOf(E, E->getMemberNameInfo());
  if (const auto *E = dyn_cast<UnresolvedMemberExpr>(S))
    return accessOf(E, E->getMemberNameInfo());
  return std::nullopt;
}

SmallVector<const Expr *, 4> writtenArguments(const Expr *E) {
  SmallVector<const Expr *, 4> Result;
  if (const auto *Call = dyn_cast<CallExpr>(E))
    llvm::append_range(Result, Call->arguments());
  else if (const auto *Construct = dyn_cast<CXXConstructExpr>(E))
    llvm::append_range(Result, Construct->arguments());
  else if (const auto *Unresolved = dyn_cast<CXXUnresolvedConstructExpr>(E))
    llvm::append_range(Result, Unresolved->arguments());
  else if (isa<InitListExpr, ParenListExpr, CXXParenListInitExpr>(E))
    for (const Stmt *Child : E->children())
      Result.push_back(cast_or_null<Expr>(Child));
  llvm::erase_if(Result, [](const Expr *Argument) {
    return !Argument ||
           isa<CXXDefaultArgExpr, CXXDefaultInitExpr, ImplicitValueInitExpr>(
               Argument->IgnoreImplicit());
  });
  return Result;
}

bool isNullValue(const Expr *E, ASTContext &Ctx) {
  E = bare(E);
  if (isa<InitListExpr, CXXConstructExpr, CXXUnresolvedConstructExpr>(E))
    return writtenArguments(E).empty();
  return !E->isValueDependent() &&
         E->isNullPointerConstant(Ctx, Expr::NPC_NeverValueDependent);
}

std::optional<NullTest> nullTestOf(const Expr *Condition, ASTContext &Ctx) {
  const Expr *E = bare(Condition);
  NullTest Test{E, false};
  if (const auto *Not = dyn_cast<UnaryOperator>(E);
      Not && Not->getOpcode() == UO_LNot) {
    Test = {bare(Not->getSubExpr()), true};
  } else if (const auto *Compare = dyn_cast<BinaryOperator>(E);
             Compare && Compare->isEqualityOp()) {
    auto IsNull = [&](const Expr *Side) { return isNullValue(Side, Ctx); };
    if (IsNull(Compare->getLHS()) == IsNull(Compare->getRHS()))
      return std::nullopt;
    Test = {
        bare(IsNull(Compare->getLHS()) ? Compare->getRHS() : Compare->getLHS()),
        Compare->getOpcode() == BO_EQ};
  }
  return Test.Pointer->getType()->isPointerType() ? std::optional(Test)
                                                  : std::nullopt;
}

unsigned countNodes(const Stmt *Root,
                    llvm::function_ref<bool(const Stmt *)> Test) {
  unsigned Count = 0;
  walk(Root, [&](const Stmt *S) {
    Count += Test(S);
    return true;
  });
  return Count;
}

unsigned countMentions(const Stmt *Root, const ValueDecl *D) {
  return countNodes(Root, [&](const Stmt *S) {
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    const auto *Member = dyn_cast<MemberExpr>(S);
    return (Ref && Ref->getDecl() == D) ||
           (Member && Member->getMemberDecl() == D);
  });
}

const Stmt *loopBody(const Stmt *S) {
  if (const auto *Loop = dyn_cast<ForStmt>(S))
    return Loop->getBody();
  if (const auto *Loop = dyn_cast<WhileStmt>(S))
    return Loop->getBody();
  if (const auto *Loop = dyn_cast<DoStmt>(S))
    return Loop->getBody();
  if (const auto *Loop = dyn_cast<CXXForRangeStmt>(S))
    return Loop->getBody();
  return nullptr;
}

bool isLoop(const Stmt *S) { return loopBody(S); }

const Stmt *unlabelled(const Stmt *S) {
  for (;;) {
    if (const auto *Label = dyn_cast<LabelStmt>(S))
      S = Label->getSubStmt();
    else if (const auto *Case = dyn_cast<SwitchCase>(S))
      S = Case->getSubStmt();
    else if (const auto *Attributed = dyn_cast<AttributedStmt>(S))
      S = Attributed->getSubStmt();
    else
      return S;
  }
}

static bool isBrokenOutOf(const Stmt *Body) {
  bool Found = false;
  walk(Body, [&](const Stmt *S) {
    Found |= isa<BreakStmt>(S);
    return !isLoop(S) && !isa<SwitchStmt, LambdaExpr>(S);
  });
  return Found;
}

static bool isEndless(const Stmt *Loop) {
  const Expr *Condition = nullptr;
  if (const auto *For = dyn_cast<ForStmt>(Loop))
    Condition = For->getCond();
  else if (const auto *While = dyn_cast<WhileStmt>(Loop))
    Condition = While->getCond();
  else if (const auto *Do = dyn_cast<DoStmt>(Loop))
    Condition = Do->getCond();
  else
    return false;
  return isAlwaysTrue(Condition) && !isBrokenOutOf(loopBody(Loop));
}

static bool canCompleteBlock(const CompoundStmt *Block,
                             const llvm::DenseSet<const Stmt *> &Leaving) {
  bool Reachable = true;
  for (const Stmt *Child : Block->body())
    if (Reachable || findNode(Child, llvm::IsaPred<LabelStmt, SwitchCase>))
      Reachable = canComplete(Child, Leaving);
  return Reachable;
}

static bool hasDefault(const SwitchStmt *Switch) {
  for (const SwitchCase *Case = Switch->getSwitchCaseList(); Case;
       Case = Case->getNextSwitchCase())
    if (isa<DefaultStmt>(Case))
      return true;
  return false;
}

bool canComplete(const Stmt *S, const llvm::DenseSet<const Stmt *> &Leaving) {
  S = unlabelled(S);
  if (isa<ReturnStmt, BreakStmt, ContinueStmt, GotoStmt>(S) ||
      Leaving.contains(S))
    return false;
  if (const auto *E = dyn_cast<Expr>(S)) {
    const auto *Invocation = dyn_cast<CallExpr>(bare(E));
    const FunctionDecl *Callee =
        Invocation ? Invocation->getDirectCallee() : nullptr;
    return !isa<CXXThrowExpr>(bare(E)) && !(Callee && Callee->isNoReturn());
  }
  if (const auto *Block = dyn_cast<CompoundStmt>(S))
    return canCompleteBlock(Block, Leaving);
  if (const auto *If = dyn_cast<IfStmt>(S))
    return !If->getElse() || canComplete(If->getThen(), Leaving) ||
           canComplete(If->getElse(), Leaving);
  if (const auto *Switch = dyn_cast<SwitchStmt>(S))
    return !hasDefault(Switch) || isBrokenOutOf(Switch->getBody()) ||
           canComplete(Switch->getBody(), Leaving);
  if (const auto *Handler = dyn_cast<CXXCatchStmt>(S))
    return canComplete(Handler->getHandlerBlock(), Leaving);
  if (isa<CXXTryStmt>(S))
    return llvm::any_of(S->children(), [&](const Stmt *Part) {
      return canComplete(Part, Leaving);
    });
  return !isEndless(S);
}

bool isInSystemHeader(const Decl *D) {
  const SourceManager &SM = D->getASTContext().getSourceManager();
  return D->getLocation().isInvalid() ||
         SM.isInSystemHeader(SM.getExpansionLoc(D->getLocation()));
}

bool isInStandardLibrary(const Decl *D) {
  const NamespaceDecl *Outermost = nullptr;
  for (const DeclContext *Scope = D->getDeclContext(); Scope;
       Scope = Scope->getParent())
    if (const auto *Space = dyn_cast<NamespaceDecl>(Scope))
      Outermost = Space;
  StringRef Name = nameOf(Outermost);
  return isInSystemHeader(D) &&
         (Name == "std" || Name.starts_with("__") ||
          (isa<VarDecl>(D) && llvm::is_contained({"stderr", "stdin", "stdout"},
                                                 nameOf(cast<VarDecl>(D)))));
}

bool isInSourceFile(const Decl *D) {
  const SourceManager &SM = D->getASTContext().getSourceManager();
  SourceLocation Where = SM.getExpansionLoc(D->getLocation());
  return SM.isInMainFile(Where) &&
         llvm::is_contained({"c", "c++", "cc", "cp", "cpp", "cxx"},
                            SM.getFilename(Where).rsplit('.').second.lower());
}

bool isAlwaysTrue(const Expr *Condition) {
  const auto *Number = dyn_cast_or_null<IntegerLiteral>(bare(Condition));
  const auto *Truth = dyn_cast_or_null<CXXBoolLiteralExpr>(bare(Condition));
  return !Condition || (Number && !Number->getValue().isZero()) ||
         (Truth && Truth->getValue());
}

bool declaresStatic(const Stmt *S) {
  const auto *Declaration = dyn_cast<DeclStmt>(S);
  return Declaration && llvm::any_of(Declaration->decls(), [](const Decl *D) {
           return isa<VarDecl>(D) && cast<VarDecl>(D)->isStaticLocal();
         });
}

const Expr *objectOf(const Expr *E) {
  if (const auto *Member = dyn_cast<CXXMemberCallExpr>(E))
    return Member->getImplicitObjectArgument();
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E))
    return Operator->getArg(0);
  return nullptr;
}

const Expr *loopCondition(const Stmt *S) {
  if (const auto *Loop = dyn_cast<ForStmt>(S))
    return Loop->getCond();
  if (const auto *Loop = dyn_cast<WhileStmt>(S))
    return Loop->getCond();
  if (const auto *Loop = dyn_cast<DoStmt>(S))
    return Loop->getCond();
  return nullptr;
}

const FunctionDecl *calleeOf(const Stmt *S) {
  if (const auto *Call = dyn_cast_or_null<CallExpr>(S))
    return Call->getDirectCallee();
  if (const auto *Construct = dyn_cast_or_null<CXXConstructExpr>(S))
    return Construct->getConstructor();
  return nullptr;
}

void forEachNode(const Stmt *Root,
                 llvm::function_ref<void(const Stmt *)> Visit) {
  walk(Root, [&](const Stmt *S) {
    Visit(S);
    return true;
  });
}

} // namespace clang::unrecurse
