// Finds the call sites of a group, and which instantiation each one reaches.
#include "matchers/legality/Recursion.h"
#include "matchers/ast/DependentCalls.h"
#include "matchers/ast/NameHiding.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Parameters.h"
#include "matchers/legality/Checks.h"

namespace clang::unrecurse {

std::string displayName(const FunctionDecl *F, const UserCode &Code) {
  const auto *Method = dyn_cast<CXXMethodDecl>(F);
  if (!Method)
    return F->getNameAsString();
  if (Method->getParent()->isLambda()) {
    const ValueDecl *Holder = Code.holderOf(F);
    return Holder ? Holder->getNameAsString() : "(lambda)";
  }
  std::string Class = nameOf(Method->getParent()).str();
  if (isa<CXXConstructorDecl>(F))
    return Class + "::" + Class;
  if (isa<CXXDestructorDecl>(F))
    return Class + "::~" + Class;
  return Class + "::" + F->getNameAsString();
}

Recursion::Recursion(const Group &G, Unit &TheUnit, Verdict &Outcome)
    : TheUnit(TheUnit) {
  checkGroup(G, TheUnit, Outcome);
  if (Outcome.refused())
    return;
  for (const FunctionDecl *Pattern : G.Patterns)
    Functions.emplace_back(Pattern, TheUnit);
  for (Function &F : Functions) {
    findSites(F, G, Outcome);
    checkBody(F, Outcome);
  }
}

const Function *Recursion::functionFor(const FunctionDecl *Pattern) const {
  auto Found = llvm::find_if(
      Functions, [&](const Function &F) { return F.decl() == Pattern; });
  return Found == Functions.end() ? nullptr : &*Found;
}

/// Whether \p Call is one that the compiler makes on a range or its iterators.
static bool isPartOfRangeFor(const Expr *Call) {
  auto IsLoopVariable = [](const Stmt *S) {
    const VarDecl *Var =
        isa<DeclRefExpr>(S) ? variableOf(cast<Expr>(S)) : nullptr;
    return Var && Var->isImplicit() && nameOf(Var).starts_with("__") &&
           !Var->isInitCapture();
  };
  return findNode(Call, IsLoopVariable) &&
         !findNode(Call, llvm::IsaPred<LambdaExpr, StmtExpr>);
}

void Recursion::findSites(Function &F, const Group &G, Verdict &Outcome) {
  llvm::MapVector<const Expr *, const Function *> Callees;
  for (const CycleCall &C : G.Calls) {
    if (C.CallerPattern != F.decl())
      continue;
    const Expr *Call = F.patternOf(C.At);
    const Function *Callee = functionFor(C.CalleePattern);
    if (Call && Callee && (isa<CallExpr>(Call) || Call->isTypeDependent()) &&
        !isPartOfRangeFor(C.At))
      Callees.try_emplace(Call, Callee);
    else
      Outcome.refuse(C.Where,
                     "the call is implicit: a conversion, a default argument "
                     "or a part of a range-based for",
                     "write the call out");
  }
  std::vector<CallSite> Sites;
  for (auto [Call, Callee] : Callees)
    Sites.push_back(describe(F, Call, *Callee, Outcome));
  F.setSites(std::move(Sites));
}

static void splitOperands(CallSite &Site) {
  const FunctionDecl *Callee = Site.Callee->decl();
  if (isa<CallExpr>(Site.Call))
    Site.Arguments = writtenArguments(Site.Call);
  else
    for (const Stmt *Operand : Site.Call->children())
      Site.Arguments.push_back(cast<Expr>(Operand));
  const auto *Plain = isa<CXXOperatorCallExpr>(Site.Call)
                          ? nullptr
                          : dyn_cast<CallExpr>(Site.Call);
  std::optional<MemberAccess> Access =
      Plain ? memberAccess(bare(Plain->getCallee())) : std::nullopt;
  if (Access) {
    Site.Object = Access->Base;
    Site.Arrow = Access->Arrow;
  } else if (Plain && Callee->getOverloadedOperator() == OO_Call &&
             !isa<OverloadExpr>(Plain->getCallee())) {
    Site.Object = Plain->getCallee();
  } else if (!Plain && isa<CXXMethodDecl>(Callee)) {
    Site.Object = Site.Arguments.front();
    Site.Arguments.erase(Site.Arguments.begin());
  }
  if (Callee->hasCXXExplicitFunctionObjectParameter() && Site.Object) {
    Site.Arguments.insert(Site.Arguments.begin(), Site.Object);
    Site.Object = nullptr;
  }
  Site.WrittenArguments = Site.Arguments.size();
}

/// Whether the unqualified name of \p Meant finds something else in \p User.
static bool isHiddenIn(const NamedDecl *Meant, const FunctionDecl *User) {
  const DeclContext *Own = Meant->getDeclContext()->getRedeclContext();
  for (const DeclContext *Scope = User; Scope && !Scope->Equals(Own);
       Scope = Scope->getParent())
    if (const auto *Enclosing = dyn_cast<FunctionDecl>(Scope);
        Enclosing && declaresName(Enclosing, nameOf(Meant)))
      return true;
  return isHidden(Meant->getDeclName(), Meant, Own, User);
}

/// Whether \p Meant is in a scope that encloses \p Callee but not \p Caller.
static bool isOutOfScope(const Decl *Meant, const FunctionDecl *Callee,
                         const FunctionDecl *Caller) {
  for (const DeclContext *Scope = Callee->getParent(); !Scope->Encloses(Caller);
       Scope = Scope->getParent())
    if (Scope->Encloses(Meant->getDeclContext()) &&
        !Scope->isTransparentContext())
      return true;
  return false;
}

/// Whether the text of \p Default would mean something else in \p Caller.
static bool dependsOnPlace(const Expr *Default, const FunctionDecl *Callee,
                           const FunctionDecl *Caller) {
  return findNode(Default, [&](const Stmt *S) {
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    return isa<SourceLocExpr, LambdaExpr>(S) ||
           (Ref && isOutOfScope(Ref->getDecl(), Callee, Caller)) ||
           (Ref && !Ref->hasQualifier() && !nameOf(Ref->getDecl()).empty() &&
            isHiddenIn(Ref->getDecl(), Caller));
  });
}

static void addDefaultArguments(CallSite &Site, const FunctionDecl *Caller,
                                Verdict &Outcome) {
  const FunctionDecl *Callee = Site.Callee->decl();
  Configurations &Configs = Site.Callee->unit().Configs;
  for (unsigned I = Site.Arguments.size(); I < Callee->getNumParams(); ++I) {
    const Expr *Default = nullptr;
    for (const FunctionDecl *Declaration : Callee->redecls())
      if (!Default)
        Default = Declaration->getParamDecl(I)->getInit();
    if (const FunctionDecl *First = Callee->getFirstDecl();
        First != Callee && Configs.mayBeSeparated(First, Callee) &&
        Configs.mayBeRedefined(First))
      return Outcome.refuse(
          Site.Call->getExprLoc(),
          "another configuration may have another default argument",
          "pass the argument");
    if (!Default || dependsOnPlace(Default, Callee, Caller))
      return Outcome.refuse(Site.Call->getExprLoc(),
                            "a default argument depends on where it is written",
                            "pass the argument");
    Site.Arguments.push_back(Default);
  }
}

/// `f(visit)` with `Visit &&visit` goes from `f<L>` to `f<L &>`, which does the
/// same unless the body can tell the two apart.
static bool differsOnlyByForwarding(const Function &F, const FunctionDecl *From,
                                    const FunctionDecl *To) {
  const FunctionTemplateDecl *Template =
      F.decl()->getDescribedFunctionTemplate();
  if (!Template || !To->getPrimaryTemplate() ||
      From->getDeclContext() != To->getDeclContext())
    return false;
  BodyText Text(F);
  for (auto [Parameter, A, B] :
       llvm::zip(*Template->getTemplateParameters(),
                 From->getTemplateSpecializationArgs()->asArray(),
                 To->getTemplateSpecializationArgs()->asArray()))
    if (!A.structurallyEquals(B) &&
        !(A.getKind() == TemplateArgument::Type &&
          !hasWord(Text.words(), nameOf(Parameter)) &&
          F.context().hasSameType(A.getAsType().getNonReferenceType(),
                                  B.getAsType().getNonReferenceType())))
      return false;
  if (F.isLambda())
    return true;
  return !hasWord(Text.words(), "decltype") &&
         !findNode(F.body(), [](const Stmt *S) {
           const auto *E = dyn_cast<Expr>(S);
           return (E && (stdCallee(E) == "forward" ||
                         (isa<ExplicitCastExpr>(E) && E->isTypeDependent()))) ||
                  (isa<IfStmt>(S) && cast<IfStmt>(S)->isConstexpr()) ||
                  declaresStatic(S);
         });
}

/// A parameter pack must consist of references, and be passed on unchanged.
static bool checkPacks(const CallSite &Site, const Function &F,
                       Verdict &Outcome) {
  ArrayRef<ParmVarDecl *> Parameters = Site.Callee->decl()->parameters();
  bool Fits = true;
  for (unsigned I = 0; I < std::max(Parameters.size(), Site.Arguments.size());
       ++I) {
    const auto *Pack =
        I < Parameters.size()
            ? Parameters[I]->getType()->getAs<PackExpansionType>()
            : nullptr;
    bool Expands =
        I < Site.Arguments.size() && isa<PackExpansionExpr>(Site.Arguments[I]);
    Fits &= Pack ? Expands && Site.Callee == &F && passesOn(F, Site, I) &&
                       Pack->getPattern()->isReferenceType()
                 : !Expands && I < Parameters.size();
  }
  if (!Fits)
    Outcome.refuse(Site.Call->getExprLoc(),
                   "the call changes or copies a parameter pack",
                   "pass a tuple");
  return Fits;
}

static bool hasFixedClass(const CallSite &Site, const Function &Caller) {
  if (!Site.Object || !Site.Object->isTypeDependent())
    return true;
  QualType T = apparentType(Site.Object);
  if (!T.isNull() && Site.Arrow)
    T = linkedType(T);
  if (apparentClass(T))
    return true;
  // A member that reaches its own class does so whatever it is instantiated
  // with, unless the object is of a type that the caller chooses.
  return (T.isNull() || !isa<TemplateTypeParmType>(T.getCanonicalType())) &&
         Caller.decl()->getDeclContext() ==
             Site.Callee->decl()->getDeclContext();
}

/// For an object of dependent class, a driver only finds the helper functions
/// of that class itself. An inherited method would still be called recursively.
void Recursion::checkInheritedTargets(const Function &F, const Expr *Call,
                                      Verdict &Outcome) const {
  for (const InstantiatedExpr &Each : F.instantiationsOf(Call)) {
    const auto *Resolved = dyn_cast<CXXMemberCallExpr>(Each.Bare);
    const CXXMethodDecl *Target =
        Resolved ? Resolved->getMethodDecl() : nullptr;
    if (Target && functionFor(TheUnit.Code.patternOf(Target)) &&
        !declaresSameEntity(Target->getParent(),
                            Resolved->getImplicitObjectArgument()
                                ->IgnoreParenImpCasts()
                                ->getBestDynamicClassType()))
      Outcome.refuse(Call->getExprLoc(),
                     "the class of the object is a template argument, and "
                     "inherits the function that is called",
                     "declare the function in that class too");
  }
}

CallSite Recursion::describe(const Function &F, const Expr *Call,
                             const Function &Callee, Verdict &Outcome) const {
  CallSite Site{Call, &Callee};
  splitOperands(Site);
  if (!checkPacks(Site, F, Outcome))
    return Site;
  addDefaultArguments(Site, F.decl(), Outcome);
  Site.MayLeaveGroup =
      !Callee.isLambda() && F.isOpen() && !hasFixedClass(Site, F);
  for (const InstantiatedExpr &Each : F.instantiationsOf(Call)) {
    const auto *Resolved = dyn_cast<CallExpr>(Each.Bare);
    const FunctionDecl *Target =
        Resolved ? Resolved->getDirectCallee() : nullptr;
    if (!F.isInstantiated() ||
        (Callee.isLambda() && Target && isInSystemHeader(Target)))
      continue;
    if (!Target || TheUnit.Code.patternOf(Target) != Callee.decl())
      Site.MayLeaveGroup = true;
    else if (!declaresSameEntity(Target, Each.In) &&
             (&Callee != &F || !differsOnlyByForwarding(F, Each.In, Target)))
      Site.KeepsInstance = false;
  }
  if (Site.MayLeaveGroup)
    checkInheritedTargets(F, Call, Outcome);
  if (F.isOpen() && &Callee == &F && !F.isLambda()) {
    const auto *Plain = dyn_cast<CallExpr>(Call);
    bool SameClass = F.isInstantiated() && !Site.MayLeaveGroup &&
                     !F.decl()->getDescribedFunctionTemplate();
    Site.KeepsInstance &=
        SameClass || (Plain && keepsTemplateArguments(Plain, F.decl()));
  }
  if (Site.MayLeaveGroup && (!Site.Object || isa<CXXOperatorCallExpr>(Call)))
    Outcome.refuse(Call->getExprLoc(),
                   "the call goes to another overload in some instantiations",
                   "give the overloads different names");
  return Site;
}

bool Recursion::isSelfContained() const {
  return Functions.size() == 1 &&
         llvm::all_of(Functions[0].sites(), [](const CallSite &Site) {
           return Site.KeepsInstance && !Site.MayLeaveGroup;
         });
}

const Effects &Recursion::effects() const {
  if (Combined)
    return *Combined;
  Effects All;
  for (const Function &F : Functions)
    All |= F.effectsOfCalling();
  All.MayThrow |= throwsAtLimit();
  return Combined.emplace(std::move(All));
}

bool Recursion::throwsAtLimit() const {
  return TheUnit.LimitsDepth && TheUnit.Ctx.getLangOpts().CXXExceptions &&
         llvm::none_of(Functions, [](const Function &F) {
           return F.isNoexcept() ||
                  F.decl()->getExceptionSpecType() == EST_DependentNoexcept;
         });
}

} // namespace clang::unrecurse
