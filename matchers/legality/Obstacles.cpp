// The checks that apply to every form.
#include "matchers/ast/Types.h"
#include "matchers/legality/Checks.h"
#include "clang/AST/ASTLambda.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/Builtins.h"

namespace clang::unrecurse {

/// Planning and writing recurse over the AST, on the tool's own stack.
static constexpr unsigned MaxNesting = 2000;

/// Beyond this no reviewer could follow the diff, and planning gets slow.
static constexpr size_t MaxGroupSize = 500;

static unsigned nestingOf(const Stmt *Root) {
  unsigned Deepest = 0;
  SmallVector<std::pair<const Stmt *, unsigned>> Worklist{{Root, 1}};
  while (!Worklist.empty()) {
    auto [S, Depth] = Worklist.pop_back_val();
    Deepest = std::max(Deepest, Depth);
    for (const Stmt *Child : S->children())
      if (Child)
        Worklist.emplace_back(Child, Depth + 1);
  }
  return Deepest;
}

static void checkKind(const FunctionDecl *F, Verdict &Outcome) {
  SourceLocation Where = F->getLocation();
  if (isa<CXXConstructorDecl>(F))
    Outcome.refuse(Where,
                   "the cycle runs through a constructor, which cannot be "
                   "suspended",
                   "build the object in an ordinary function");
  else if (F->isDefaulted() || isa<CXXConversionDecl>(F))
    Outcome.refuse(Where, "the cycle runs through a conversion or an operator "
                          "that the compiler writes");
}

static void checkDefinition(const FunctionDecl *F, const UserCode &Code,
                            Verdict &Outcome) {
  SourceLocation Where = F->getLocation();
  const Stmt *Body = F->getBody();
  assert(Body && "only definitions get past checkKind and checkCall");
  if (const LangOptions &Language = F->getLangOpts();
      Language.CPlusPlus ? !Language.CPlusPlus11 : !Language.C99)
    Outcome.refuse(Where,
                   "the language level is too old for the generated code",
                   "compile as C99, C++11 or later");
  if (F->isVariadic())
    Outcome.refuse(Where, "it takes variable arguments",
                   "recurse in a function that takes a va_list");
  if (isa<CoroutineBodyStmt>(Body))
    Outcome.refuse(Where, "it is a coroutine");
  if (isa<CXXTryStmt>(Body))
    Outcome.refuse(Where, "its body is a function-try-block",
                   "move the try into the body");
  if (Body->getBeginLoc().isMacroID() || Body->getEndLoc().isMacroID())
    Outcome.refuse(Where, "a macro defines it");
  if (F->isConstexprSpecified() && !F->getLangOpts().CPlusPlus14)
    Outcome.refuse(Where, "a constexpr function cannot have a loop in C++11",
                   "compile as C++14 or later");
  if (Code.isExplicitlySpecialized(F))
    Outcome.refuse(Where, "it has explicit specializations, which its calls "
                          "may reach");
  if (F->hasAttr<WeakAttr>())
    Outcome.refuse(Where, "it is weak, so its calls may reach another body");
  if (nestingOf(Body) > MaxNesting)
    Outcome.refuse(Where, "its statements or expressions nest more than " +
                              Twine(MaxNesting) + " deep");
}

static bool changesOwnCaptures(const FunctionDecl *Lambda, Unit &TheUnit) {
  for (const FunctionDecl *Instance : TheUnit.Code.instancesOf(Lambda)) {
    const auto *Operator = cast<CXXMethodDecl>(Instance);
    for (const LambdaCapture &Each : Operator->getParent()->captures())
      if ((Each.getCaptureKind() == LCK_StarThis && !Operator->isConst()) ||
          (Each.getCaptureKind() == LCK_ByCopy &&
           TheUnit.Uses.of(Each.getCapturedVar(), Instance).Modified))
        return true;
  }
  return false;
}

static bool capturesCopyOf(const CXXRecordDecl *Closure, const VarDecl *Var) {
  return Closure->isLambda() &&
         llvm::any_of(Closure->captures(), [&](const LambdaCapture &Each) {
           return Each.getCaptureKind() == LCK_ByCopy &&
                  Each.getCapturedVar() == Var;
         });
}

/// Whether \p Body does more with the `std::function` \p Holder than to call
/// it, assign to it and capture it by reference.
static bool mayCopy(const Stmt *Body, const VarDecl *Holder) {
  return countMentions(Body, Holder) > countNodes(Body, [&](const Stmt *S) {
           if (const auto *Lambda = dyn_cast<LambdaExpr>(S))
             return llvm::any_of(Lambda->capture_inits(), [&](const Expr *E) {
               return isa_and_nonnull<DeclRefExpr>(E) &&
                      variableOf(E) == Holder;
             });
           const auto *Operator = dyn_cast<CXXOperatorCallExpr>(S);
           return Operator && variableOf(Operator->getArg(0)) == Holder &&
                  llvm::is_contained({OO_Call, OO_Equal},
                                     Operator->getOperator());
         });
}

/// Whether the one assignment to \p Holder may run again while it lives.
static bool mayAssignAgain(const Stmt *Body, const VarDecl *Holder) {
  auto Assigns = [&](const Stmt *S) {
    return variableOf(assignmentSides(S).first) == Holder;
  };
  auto Declares = [&](const Stmt *S) {
    const auto *Declaration = dyn_cast<DeclStmt>(S);
    return Declaration && llvm::is_contained(Declaration->decls(), Holder);
  };
  return findNode(Body, Assigns) &&
         (Holder->isStaticLocal() || findNode(Body, [&](const Stmt *S) {
            return isa<LabelStmt>(S) ||
                   ((isLoop(S) || isa<LambdaExpr>(S)) && findNode(S, Assigns) &&
                    !findNode(S, Declares));
          }));
}

/// A loop stays in the current closure, whereas the call goes to the one in
/// \p Holder. So no other closure of that lambda may have different captures.
static void checkCopies(const CycleCall &C, const VarDecl *Holder,
                        const Stmt *Scope, Unit &TheUnit, Verdict &Outcome) {
  for (const DeclContext *Around = C.Caller;
       Around && Around != Holder->getDeclContext();
       Around = Around->getParent())
    if (const auto *Closure = dyn_cast<CXXRecordDecl>(Around);
        Closure && capturesCopyOf(Closure, Holder))
      Outcome.refuse(C.Where,
                     "the call goes to a copy of '" + Holder->getName() +
                         "', which may be empty",
                     "capture it by reference");
  if (Scope && !mayCopy(Scope, Holder))
    return;
  if (changesOwnCaptures(C.CalleePattern, TheUnit) ||
      (cast<CXXMethodDecl>(C.Callee)->getParent()->capture_size() &&
       mayAssignAgain(Scope, Holder)))
    Outcome.refuse(C.Where,
                   "'" + Holder->getName() +
                       "' may be copied, and the copy's captures may differ "
                       "from its own",
                   "keep the state in a variable outside the lambda");
}

/// The `std::function` must hold this lambda whenever the lambda runs.
static void checkStoredLambda(const CycleCall &C, Unit &TheUnit,
                              Verdict &Outcome) {
  const Expr *Called = cast<CXXOperatorCallExpr>(C.At)->getArg(0);
  const auto *Holder = dyn_cast_or_null<VarDecl>(namedValue(Called));
  const auto *Owner =
      Holder ? dyn_cast<FunctionDecl>(Holder->getDeclContext()) : nullptr;
  if (!Holder || isa<ParmVarDecl>(Holder) ||
      (!Owner && !Holder->getType().isConstQualified()))
    return Outcome.refuse(C.Where,
                          "other code may assign another function to this "
                          "std::function",
                          "make it a local or const variable");
  const Stmt *Scope = Owner ? Owner->getBody() : nullptr;
  unsigned Assignments =
      Holder->hasInit() && !isNullValue(Holder->getInit(), TheUnit.Ctx);
  unsigned Mentions = 0;
  forEachNode(Scope, [&](const Stmt *S) {
    const auto *Operator = dyn_cast<CXXOperatorCallExpr>(S);
    if (Operator && Operator->getOperator() == OO_Equal &&
        variableOf(Operator->getArg(0)) == Holder)
      ++Assignments;
    // A call adds `const` by a cast, and a capture is judged by its uses.
    else if (!isa<ImplicitCastExpr, LambdaExpr>(S))
      Mentions += llvm::any_of(S->children(), [&](const Stmt *Child) {
        const auto *Ref = dyn_cast_or_null<DeclRefExpr>(Child);
        return Ref && Ref->getDecl() == Holder &&
               !Ref->getType().isConstQualified();
      });
  });
  if (Assignments != 1 || Mentions)
    return Outcome.refuse(C.Where, "'" + Holder->getName() +
                                       "' may be assigned another function");
  checkCopies(C, Holder, Scope, TheUnit, Outcome);
  const auto *Signature =
      typeArguments(Called->getType())[0]->castAs<FunctionProtoType>();
  auto SameType = [&](QualType T, const ParmVarDecl *Parameter) {
    return isSameUnqualified(T, Parameter->getType());
  };
  if (!isSameUnqualified(Signature->getReturnType(),
                         C.Callee->getReturnType()) ||
      !std::equal(Signature->param_type_begin(), Signature->param_type_end(),
                  C.Callee->param_begin(), C.Callee->param_end(), SameType))
    Outcome.refuse(C.Where,
                   "'" + Holder->getName() +
                       "' converts the arguments or the result of its lambda",
                   "give the two the same signature");
}

/// Whether the variable of \p Lambda only occurs as `f(f, ...)`.
static bool isOnlyGivenItself(const FunctionDecl *Lambda,
                              const UserCode &Code) {
  const ValueDecl *Holder = Code.holderOf(Lambda);
  const auto *Owner =
      Holder ? dyn_cast<FunctionDecl>(Holder->getDeclContext()) : nullptr;
  auto PassesItself = [&](const Stmt *S) {
    const auto *Call = dyn_cast<CXXOperatorCallExpr>(S);
    return Call && Call->getNumArgs() > 1 &&
           variableOf(Call->getArg(0)) == Holder &&
           variableOf(Call->getArg(1)) == Holder;
  };
  return Owner && countMentions(Owner->getBody(), Holder) ==
                      2 * countNodes(Owner->getBody(), PassesItself);
}

/// A loop stays in the current closure, whereas `self(...)` may run a copy.
static void checkSelf(const FunctionDecl *F, Unit &TheUnit, Verdict &Outcome) {
  if (!isLambdaCallOperator(F) || F->param_empty())
    return;
  const ParmVarDecl *Self = F->getParamDecl(0);
  bool IsCalled = findNode(F->getBody(), [&](const Stmt *S) {
    const auto *Invocation = dyn_cast<CallExpr>(S);
    return Invocation &&
           variableOf(withoutMove(Invocation->getCallee())) == Self;
  });
  if (IsCalled && changesOwnCaptures(F, TheUnit) &&
      !(Self->getType()->isReferenceType() &&
        (Self->isExplicitObjectParameter() ||
         isOnlyGivenItself(F, TheUnit.Code))))
    Outcome.refuse(Self->getLocation(),
                   "the lambda changes what it has captured, and may call a "
                   "copy of itself",
                   "capture by reference");
}

static void checkCall(const CycleCall &C, Unit &TheUnit, Verdict &Outcome) {
  if (!C.CalleePattern)
    Outcome.refuse(C.Where, "the cycle runs through '" +
                                displayName(C.Callee, TheUnit.Code) +
                                "', which is in a system header");
  else if (C.How == Call::Kind::Virtual)
    Outcome.refuse(C.Where, "an override may intercept the virtual call",
                   "mark the function or its class final, if nothing "
                   "overrides it");
  else if (C.How == Call::Kind::Guessed)
    Outcome.refuse(C.Where,
                   "the template is never instantiated here, so where the "
                   "call goes is unknown",
                   "run on a file that uses it");
  else if (C.How == Call::Kind::Stored)
    checkStoredLambda(C, TheUnit, Outcome);
}

void checkGroup(const Group &G, Unit &TheUnit, Verdict &Outcome) {
  if (G.Patterns.size() > MaxGroupSize)
    return Outcome.refuse(G.Patterns[0]->getLocation(),
                          "the group has more than " + Twine(MaxGroupSize) +
                              " functions");
  for (const FunctionDecl *F : G.Patterns)
    checkKind(F, Outcome);
  for (const CycleCall &C : G.Calls)
    if (!Outcome.refused())
      checkCall(C, TheUnit, Outcome);
  for (const FunctionDecl *F : G.Patterns)
    if (!Outcome.refused()) {
      checkDefinition(F, TheUnit.Code, Outcome);
      checkSelf(F, TheUnit, Outcome);
    }
}

static void checkStatement(const Stmt *S, Verdict &Outcome) {
  if (const auto *Invocation = dyn_cast<CallExpr>(S)) {
    const FunctionDecl *Callee = Invocation->getDirectCallee();
    StringRef Name = nameOf(Callee);
    if (Name == "alloca" || Name.starts_with("__builtin_alloca"))
      Outcome.refuse(S->getBeginLoc(), "it calls alloca",
                     "use a fixed array or the heap");
    if (Callee &&
        (Callee->hasAttr<ReturnsTwiceAttr>() || Name.ends_with("setjmp")))
      Outcome.refuse(S->getBeginLoc(), "it calls setjmp");
  }
  if (isa<IndirectGotoStmt>(S))
    Outcome.refuse(S->getBeginLoc(), "it has a computed goto", "use a switch");
  if (const auto *Declaration = dyn_cast<DeclStmt>(S))
    for (const Decl *D : Declaration->decls()) {
      if (const auto *Var = dyn_cast<VarDecl>(D);
          Var && Var->getType()->isVariablyModifiedType())
        Outcome.refuse(D->getLocation(), "it has a variable-length array",
                       "use a fixed array or the heap");
      if (D->hasAttr<CleanupAttr>())
        Outcome.refuse(D->getLocation(), "a variable has a cleanup attribute");
    }
}

static void checkPosition(const Function &F, const CallSite &Site,
                          Verdict &Outcome) {
  SourceLocation Where = Site.Call->getExprLoc();
  for (const Stmt *S = Site.Call; S; S = F.parent(S)) {
    if (isa<CXXCatchStmt>(S))
      Outcome.refuse(Where, "the call is inside a catch handler",
                     "set a flag in the handler and call after it");
    if (isa<BinaryConditionalOperator, AsmStmt, CXXFoldExpr, PackExpansionExpr,
            GenericSelectionExpr, CXXTypeidExpr>(S))
      Outcome.refuse(Where,
                     "the call is inside an expression that cannot be taken "
                     "apart",
                     "store its result in a variable first");
    if (const auto *Compare = dyn_cast<CXXRewrittenBinaryOperator>(S);
        Compare && Compare->isReversed() &&
        bare(Compare->getDecomposedForm().InnerBinOp) == Site.Call)
      Outcome.refuse(
          Where, "the call is a comparison that the compiler turns round",
          "write its operands in the order of the operator's parameters");
    if (declaresStatic(S))
      Outcome.refuse(Where, "the call initializes a static variable");
  }
}

/// The object of `&(T){...}` lives to the end of its block, but has no name
/// that a frame could hold it under.
static void checkCompoundLiterals(const Function &F, Verdict &Outcome) {
  forEachNode(F.body(), [&](const Stmt *S) {
    const auto *Literal = dyn_cast<CompoundLiteralExpr>(S);
    if (!Literal || !Literal->isLValue())
      return;
    const Stmt *Above = F.writtenParent(Literal);
    const auto *Address = dyn_cast<UnaryOperator>(Above);
    if (Address)
      Above = F.writtenParent(Address);
    if ((Address || Literal->getType()->isArrayType()) &&
        (!isa<CallExpr, ArraySubscriptExpr>(Above) ||
         F.siteAt(cast<Expr>(Above))))
      Outcome.refuse(
          S->getBeginLoc(),
          "a pointer to a compound literal may be in use during the call",
          "store the literal in a variable");
  });
}

static void checkResult(const Function &F, Verdict &Outcome) {
  auto IsVoid = [](const FunctionDecl *Each) {
    return Each->getReturnType()->isVoidType();
  };
  if (!llvm::all_equal(llvm::map_range(F.instances(), IsVoid)))
    Outcome.refuse(F.decl()->getLocation(),
                   "the template's arguments decide whether it has a result",
                   "write an overload for void");
}

void checkBody(const Function &F, Verdict &Outcome) {
  checkResult(F, Outcome);
  checkVaryingSyntax(F, Outcome);
  checkCompoundLiterals(F, Outcome);
  walk(F.body(), [&](const Stmt *S) {
    checkStatement(S, Outcome);
    return !isa<LambdaExpr>(S);
  });
  for (const CallSite &Site : F.sites())
    checkPosition(F, Site, Outcome);
  for (const ParmVarDecl *Parameter : F.decl()->parameters())
    if (Parameter->getType()->isVariablyModifiedType())
      Outcome.refuse(Parameter->getLocation(), "it has a variable-length array",
                     "pass a plain pointer");
}

} // namespace clang::unrecurse
