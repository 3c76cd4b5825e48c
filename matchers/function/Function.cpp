// Matches the nodes of a function's text with those of its instantiations by
// source range, and combines the answers that the instantiations give.
#include "matchers/function/Function.h"
#include "matchers/ast/DependentCalls.h"
#include "matchers/ast/Types.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/function/Queries.h"
#include "clang/AST/ASTLambda.h"
#include "clang/Lex/Lexer.h"

namespace clang::unrecurse {

static std::pair<SourceLocation, SourceLocation> extentOf(const Stmt *S) {
  return {S->getBeginLoc(), S->getEndLoc()};
}

Function::Function(const FunctionDecl *Pattern, Unit &TheUnit)
    : Pattern(Pattern), TheUnit(TheUnit),
      Instances(TheUnit.Code.instancesOf(Pattern)) {
  if (Instances.empty())
    Instances.push_back(Pattern);
  forEachNode(Pattern->getBody(), [&](const Stmt *S) {
    for (const Stmt *Child : S->children())
      Parents[Child] = S;
    if (const auto *E = dyn_cast<Expr>(S))
      Written.try_emplace(extentOf(bare(E)), bare(E));
  });
  for (const FunctionDecl *Instance : Instances)
    index(Instance);
  auto IsDiscarded = [&](const Stmt *Arm) {
    return Arm && !InstantiatedStmts.contains(extentOf(Arm)) &&
           !InstantiatedExprs.contains(extentOf(Arm));
  };
  HasDiscardedBranch = findNode(Pattern->getBody(), [&](const Stmt *S) {
    const auto *If = dyn_cast<IfStmt>(S);
    return If && If->isConstexpr() &&
           (IsDiscarded(If->getThen()) || IsDiscarded(If->getElse()));
  });
}

/// The parameter of \p Pattern that \p Seen is instantiated from. Its location
/// does not tell, since that is the one in the first declaration.
static const ParmVarDecl *writtenParameter(const ParmVarDecl *Seen,
                                           const FunctionDecl *Pattern) {
  bool PastPack = false;
  for (const ParmVarDecl *Each : Pattern->parameters()) {
    PastPack |= Each->isParameterPack();
    if (PastPack
            ? Each->getDeclName() == Seen->getDeclName()
            : Each->getFunctionScopeIndex() == Seen->getFunctionScopeIndex())
      return Each;
  }
  return Seen;
}

void Function::index(const FunctionDecl *Instance) {
  auto AddVariable = [&](const Decl *D) {
    if (const auto *Var = dyn_cast<VarDecl>(D); Var && !Var->isImplicit())
      InstantiatedVars[Var->getLocation()].emplace_back(Var, Instance);
  };
  for (const ParmVarDecl *Each : Instance->parameters())
    InstantiatedVars[writtenParameter(Each, Pattern)->getLocation()]
        .emplace_back(Each, Instance);
  forEachNode(Instance->getBody(), [&](const Stmt *S) {
    if (const auto *Declaration = dyn_cast<DeclStmt>(S))
      llvm::for_each(Declaration->decls(), AddVariable);
    const auto *E = dyn_cast<Expr>(S);
    if (!E) {
      InstantiatedStmts[extentOf(S)].emplace_back(S, Instance);
      return;
    }
    // The outermost node with an extent comes first.
    SmallVector<InstantiatedExpr, 1> &Instantiated =
        InstantiatedExprs[extentOf(bare(E))];
    if (Instantiated.empty() || Instantiated.back().In != Instance)
      Instantiated.push_back({E, bare(E), Instance});
  });
}

const CompoundStmt *Function::body() const {
  return dyn_cast_or_null<CompoundStmt>(Pattern->getBody());
}

bool Function::isLambda() const { return isLambdaCallOperator(Pattern); }

bool Function::isConstexpr() const {
  if (!isLambda())
    return Pattern->isConstexprSpecified();
  CharSourceRange Head = CharSourceRange::getCharRange(Pattern->getLocation(),
                                                       body()->getLBracLoc());
  return Lexer::getSourceText(Head, context().getSourceManager(),
                              context().getLangOpts())
      .contains("constexpr");
}

bool Function::isNoexcept() const {
  const auto *Prototype = Pattern->getType()->getAs<FunctionProtoType>();
  return Prototype &&
         !isUnresolvedExceptionSpec(Prototype->getExceptionSpecType()) &&
         Prototype->isNothrow();
}

bool Function::canName(const NamedDecl *Member) const {
  auto IsInside = [&](const FunctionDecl *F) {
    return Member->getDeclContext()->Encloses(F);
  };
  return Member->getAccess() == AS_public || Member->getAccess() == AS_none ||
         IsInside(Pattern) || llvm::any_of(Instances, IsInside);
}

bool Function::isOpen() const {
  return Pattern->isDependentContext() &&
         (!TheUnit.Code.seesAllUses(Pattern) || !isInstantiated());
}

bool Function::trustsInstances() const {
  return isInstantiated() && (!isOpen() || TheUnit.Assume.PlainValues);
}

void Function::setSites(std::vector<CallSite> Found) {
  assert(Sites.empty() && "SiteByCall would point into the old sites");
  Sites = std::move(Found);
  for (const CallSite &Site : Sites) {
    SiteByCall[Site.Call] = &Site;
    for (const Stmt *S = Site.Call; S && AboveSite.insert(S).second;)
      S = parent(S);
    for (auto [Argument, Parameter] :
         llvm::zip(Site.Arguments, Site.Callee->decl()->parameters()))
      if (!Parameter->getType()->isReferenceType())
        TheUnit.Uses.markCopied(Argument);
    for (const InstantiatedExpr &Each : instantiationsOf(Site.Call)) {
      InstantiatedCalls.insert(Each.Bare);
      TheUnit.Uses.markRecursive(Each.Bare);
    }
  }
  forEachNode(body(), [&](const Stmt *S) {
    if (const Expr *Result = isa<Expr>(S) ? returnedBy(S, *this) : nullptr)
      for (const InstantiatedExpr &Each : instantiationsOf(Result))
        TheUnit.Uses.markReturned(withoutMove(Each.Bare));
  });
}

const Stmt *Function::writtenParent(const Expr *E) const {
  const Stmt *Above = parent(E);
  while (isa_and_nonnull<Expr>(Above) && bare(cast<Expr>(Above)) == bare(E))
    Above = parent(Above);
  return Above;
}

SmallVector<InstantiatedExpr, 2>
Function::instantiationsOf(const Expr *E) const {
  auto Found = InstantiatedExprs.find(extentOf(bare(E)));
  if (Found == InstantiatedExprs.end())
    return {{E, bare(E), Pattern}};
  return {Found->second.begin(), Found->second.end()};
}

SmallVector<Function::InstantiatedVar, 2>
Function::instantiationsOf(const VarDecl *Var) const {
  auto Found = InstantiatedVars.find(Var->getLocation());
  if (Found == InstantiatedVars.end() || Var->isImplicit())
    return {{Var, Pattern}};
  return {Found->second.begin(), Found->second.end()};
}

SmallVector<const Stmt *, 2>
Function::instantiationsOfStmt(const Stmt *S) const {
  SmallVector<const Stmt *, 2> Found;
  for (auto [Instantiated, In] : InstantiatedStmts.lookup(extentOf(S)))
    if (Instantiated->getStmtClass() == S->getStmtClass())
      Found.push_back(Instantiated);
  return Found;
}

static bool isImplicitAccess(const Stmt *S) {
  std::optional<MemberAccess> Access = memberAccess(S);
  return Access && !Access->Base;
}

bool Function::usesObject(const Stmt *S) const {
  const auto *Name = dyn_cast<DependentScopeDeclRefExpr>(S);
  if (!Name)
    return isa<CXXThisExpr>(S) || isImplicitAccess(S);
  // `Base::name` becomes a member access only when it is instantiated.
  SmallVector<InstantiatedExpr, 2> Seen = instantiationsOf(Name);
  if (Seen[0].Bare != Name)
    return llvm::any_of(Seen, [](const InstantiatedExpr &Each) {
      return isImplicitAccess(Each.Bare);
    });
  const auto *Method = dyn_cast<CXXMethodDecl>(Pattern);
  NestedNameSpecifier Scope = Name->getQualifier();
  return Method && Method->isInstance() &&
         Scope.getKind() == NestedNameSpecifier::Kind::Type &&
         llvm::any_of(
             Method->getParent()->bases(), [&](const CXXBaseSpecifier &Base) {
               return isSameUnqualified(Base.getType(), {Scope.getAsType(), 0});
             });
}

const Expr *Function::patternOf(const Expr *E) const {
  return Written.lookup(extentOf(E));
}

bool Function::holds(QualType AsWritten, ArrayRef<QualType> Seen,
                     TypeTest Test) const {
  if (!AsWritten.isNull() && !AsWritten->isUndeducedType() && Test(AsWritten) &&
      (AsWritten->isDependentType() || Instances[0] == Pattern))
    return true;
  bool Dependent = AsWritten.isNull() || AsWritten->isDependentType();
  return (!Dependent || trustsInstances()) && llvm::all_of(Seen, Test);
}

bool Function::holdsFor(const VarDecl *Var, TypeTest Test) const {
  if (mayNameOtherClass(Var->getTypeSourceInfo(), Pattern, TheUnit.Configs))
    return false;
  SmallVector<QualType, 2> Seen;
  for (const InstantiatedVar &Each : instantiationsOf(Var))
    Seen.push_back(Each.first->getType());
  return holds(Var->getType(), Seen, Test);
}

/// Whether \p E is the same kind of number in every instantiation, although it
/// may count as dependent, as `1 + size(node->left)` does.
static bool isFixedNumber(const Expr *E, const Function &F) {
  auto IsFixed = [&](const Expr *Part) { return isFixedNumber(Part, F); };
  auto IsNumber = [](QualType T) {
    return T->isBuiltinType() && T->isRealType();
  };
  E = bare(E);
  if (const CallSite *Site = F.siteAt(E))
    return IsNumber(Site->Callee->decl()->getReturnType());
  if (const auto *Binary = dyn_cast<BinaryOperator>(E);
      Binary && E->isTypeDependent())
    return IsFixed(Binary->getLHS()) && IsFixed(Binary->getRHS());
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E))
    return IsFixed(Choice->getTrueExpr()) && IsFixed(Choice->getFalseExpr());
  if (StringRef Name = stdCallee(F.instantiationsOf(E)[0].Bare);
      isa<CallExpr>(E) && (Name == "min" || Name == "max"))
    return llvm::all_of(cast<CallExpr>(E)->arguments(), IsFixed);
  return IsNumber(E->getType());
}

bool Function::holdsFor(const Expr *E, TypeTest Test) const {
  SmallVector<QualType, 2> Seen;
  for (const InstantiatedExpr &Each : instantiationsOf(E))
    Seen.push_back(Each.Bare->getType());
  if (const CallSite *Site = siteAt(E); Site && bare(E)->isTypeDependent())
    return holds(Site->Callee->decl()->getReturnType().getNonReferenceType(),
                 Seen, Test);
  bool IsFixed = bare(E)->isTypeDependent() && isInstantiated() &&
                 !Seen.empty() && isFixedNumber(E, *this);
  return holds(IsFixed ? Seen[0] : bare(E)->getType(), Seen, Test);
}

bool Function::holdsForResult(TypeTest Test) const {
  SmallVector<QualType, 2> Seen;
  for (const FunctionDecl *Instance : Instances)
    Seen.push_back(Instance->getReturnType());
  return holds(Pattern->getReturnType(), Seen, Test);
}

bool Function::isPlain(QualType T) const {
  return isPlainType(T, context()) &&
         (!context().getLangOpts().CPlusPlus ||
          TheUnit.Configs.variationOf(T) != Configurations::Variation::Any);
}

bool Function::hasUnseenInstances() const {
  return Pattern->isDependentContext() &&
         (!trustsInstances() || HasDiscardedBranch);
}

/// Whether template arguments decide which code \p S runs.
static bool mayRunAnyCode(const Stmt *S) {
  auto MayBeClass = [](const Expr *E) {
    QualType T = apparentType(E);
    return E->isTypeDependent() &&
           (T.isNull() || !(T->isScalarType() || T->isPointerType()));
  };
  if (const auto *Declaration = dyn_cast<DeclStmt>(S))
    return llvm::any_of(Declaration->decls(), [](const Decl *D) {
      QualType T = isa<VarDecl>(D) ? cast<VarDecl>(D)->getType() : QualType();
      return !T.isNull() && T->isDependentType() && !T->isPointerType() &&
             !T->isReferenceType();
    });
  if (const auto *Loop = dyn_cast<CXXForRangeStmt>(S))
    return Loop->getRangeInit()->isTypeDependent();
  if (std::optional<MemberAccess> Access = memberAccess(S))
    return Access->Arrow && Access->Base && MayBeClass(Access->Base);
  if (isa<BinaryOperator, UnaryOperator, ArraySubscriptExpr, ExplicitCastExpr>(
          S))
    return llvm::any_of(S->children(), [&](const Stmt *Operand) {
      return MayBeClass(cast<Expr>(Operand));
    });
  if (const auto *Delete = dyn_cast<CXXDeleteExpr>(S))
    return Delete->getArgument()->isTypeDependent();
  if (const auto *Invocation = dyn_cast<CallExpr>(S);
      Invocation && Invocation->getCallee()->isValueDependent() &&
      !Invocation->getDirectCallee())
    return true;
  return isa<CallExpr, CXXUnresolvedConstructExpr, CXXNewExpr, CXXFoldExpr>(
             S) &&
         cast<Expr>(S)->isTypeDependent();
}

Use Function::usesOf(const VarDecl *Var) const {
  Use Result;
  for (auto [Instantiated, In] : instantiationsOf(Var))
    Result |= TheUnit.Uses.of(Instantiated, In);
  // The `self` parameter of a recursive lambda has only one possible type.
  bool IsOwnClosure =
      isLambda() && llvm::any_of(Sites, [&](const CallSite &Site) {
        const auto *Plain = dyn_cast<CallExpr>(Site.Call);
        return Plain && variableOf(withoutMove(Plain->getCallee())) == Var;
      });
  if (hasUnseenInstances() && !IsOwnClosure)
    Result |= TheUnit.Uses.of(Var, Pattern);
  return Result;
}

Effects Function::effectsOf(const Stmt *S, ArrayRef<const Expr *> Apart) const {
  auto Skip = [&](const Expr *E) {
    return InstantiatedCalls.contains(E) ||
           (!Apart.empty() && bare(E) == E &&
            llvm::is_contained(Apart, patternOf(E)));
  };
  Effects Result;
  if (const auto *E = dyn_cast<Expr>(S)) {
    for (const InstantiatedExpr &Each : instantiationsOf(E))
      Result |= TheUnit.Effects.of(Each.Full, Each.In, Skip);
  } else {
    for (auto [Instantiated, In] : InstantiatedStmts.lookup(extentOf(S)))
      Result |= TheUnit.Effects.of(Instantiated, In, Skip);
  }
  if (hasUnseenInstances() && findNode(S, [&](const Stmt *Part) {
        const auto *E = dyn_cast<Expr>(Part);
        const auto *If = dyn_cast<IfStmt>(Part);
        return trustsInstances() ? If && If->isConstexpr()
                                 : mayRunAnyCode(Part) && !(E && siteAt(E));
      }))
    Result.addAnything(context().getLangOpts().CXXExceptions);
  if (Result.MayRunForeignDeleter && !TheUnit.Assume.PlainValues)
    Result.addAnything(false);
  return Result;
}

Effects Function::effectsOfCalling() const {
  Effects All = effectsOf(body());
  All.LocalReads.clear();
  All.LocalWrites.clear();
  return All;
}

Effects Function::effectsOfReading(const Expr *E) const {
  Effects Result = effectsOf(E);
  for (const InstantiatedExpr &Each : instantiationsOf(E))
    Result |= TheUnit.Effects.ofReading(Each.Bare, Each.In);
  return Result;
}

} // namespace clang::unrecurse
