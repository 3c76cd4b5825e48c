#include "matchers/ast/UserCode.h"
#include "matchers/ast/Types.h"
#include "clang/AST/DynamicRecursiveASTVisitor.h"

namespace clang::unrecurse {

bool mayBecomeUnused(const FunctionDecl *F, size_t Calls,
                     const UserCode &Code) {
  const SourceManager &SM = F->getASTContext().getSourceManager();
  if (F->isExternallyVisible() || F->isTemplated())
    return false;
  return SM.isInMainFile(F->getLocation()) ? Code.mentionsOf(F) <= Calls
                                           : !F->isInlined();
}

/// Where the body of \p F begins, which is the same for a template and all its
/// instantiations.
static SourceLocation textOf(const FunctionDecl *F) {
  const Stmt *Body = F->isDefaulted() ? nullptr : F->getBody();
  return Body ? Body->getBeginLoc() : SourceLocation();
}

class UserCode::Indexer : public ConstDynamicRecursiveASTVisitor {
public:
  explicit Indexer(UserCode &Code) : Code(Code) {
    ShouldVisitTemplateInstantiations = true;
  }

  bool TraverseDecl(const Decl *D) override {
    if (!D || (!isa<TranslationUnitDecl>(D) && isInSystemHeader(D) &&
               !isa<LinkageSpecDecl>(D)))
      return true;
    return ConstDynamicRecursiveASTVisitor::TraverseDecl(D);
  }

  bool VisitFunctionDecl(const FunctionDecl *F) override {
    if (const auto *Method = dyn_cast<CXXMethodDecl>(F))
      addOverrider(Method, Method);
    if (F->getTemplateSpecializationKind() == TSK_ExplicitSpecialization)
      addSpecialization(F);
    if (F->doesThisDeclarationHaveABody())
      addDefinition(F);
    return true;
  }

  bool VisitCXXRecordDecl(const CXXRecordDecl *Class) override {
    if (!Class->isThisDeclarationADefinition() || Class->isDependentType())
      return true;
    for (const CXXMethodDecl *Method : Class->methods()) {
      if (!Method->isImplicit() || Method->isTrivial())
        continue;
      addOverrider(Method, Method);
      if (Method->hasBody() || isa<CXXDestructorDecl>(Method))
        addDefinition(Method);
    }
    return true;
  }

  bool VisitLambdaExpr(const LambdaExpr *Lambda) override {
    addDefinition(Lambda->getCallOperator());
    if (const auto *Template = Lambda->getDependentCallOperator())
      for (const FunctionDecl *Instance : Template->specializations())
        if (Instance->hasBody()) {
          addDefinition(Instance);
          TraverseStmt(Instance->getBody());
        }
    return true;
  }

  bool VisitExpr(const Expr *E) override {
    if (isa<DeclRefExpr, MemberExpr>(E) && isa<FunctionDecl>(namedValue(E)) &&
        Mentioning.insert(E).second)
      ++Code.Mentions[namedValue(E)->getCanonicalDecl()];
    return true;
  }

  bool VisitVarDecl(const VarDecl *Var) override {
    addStore(Var, Var->getInit());
    return true;
  }

  bool VisitFieldDecl(const FieldDecl *Field) override {
    addStore(Field, Field->getInClassInitializer());
    return true;
  }

  bool VisitCXXOperatorCallExpr(const CXXOperatorCallExpr *Call) override {
    if (Call->getOperator() == OO_Equal)
      addStore(namedValue(Call->getArg(0)), Call->getArg(1));
    return true;
  }

private:
  void addDefinition(const FunctionDecl *F) {
    if (!Seen.insert(F).second)
      return;
    Code.Definitions.push_back(F);
    const FunctionDecl *Pattern = F->getTemplateInstantiationPattern();
    if (SourceLocation Text = textOf(F); Text.isValid() && !Pattern)
      Code.Patterns.try_emplace(Text, F);
  }

  void addOverrider(const CXXMethodDecl *Of, const CXXMethodDecl *Method) {
    for (const CXXMethodDecl *Base : Of->overridden_methods()) {
      auto &List = Code.Overriders[Base->getCanonicalDecl()];
      if (!llvm::is_contained(List, Method->getCanonicalDecl()))
        List.push_back(Method->getCanonicalDecl());
      addOverrider(Base, Method);
    }
  }

  void addSpecialization(const FunctionDecl *F) {
    const FunctionDecl *General = F->getInstantiatedFromMemberFunction();
    if (const FunctionTemplateDecl *Template = F->getPrimaryTemplate())
      General = Template->getTemplatedDecl();
    if (General && General->getDefinition())
      Code.Specialized.insert(General->getDefinition());
  }

  void addStore(const ValueDecl *Holder, const Expr *Value) {
    if (!Holder || !Value)
      return;
    Value = bare(Value);
    if (SmallVector<const Expr *, 4> Arguments = writtenArguments(Value);
        Arguments.size() == 1 && !isa<CallExpr>(Value))
      Value = bare(Arguments[0]);
    const auto *Lambda = dyn_cast<LambdaExpr>(Value);
    if (Lambda &&
        Code.Holders.try_emplace(Lambda->getCallOperator(), Holder).second)
      Code.Lambdas[Holder].push_back(Lambda);
  }

  UserCode &Code;
  llvm::DenseSet<const FunctionDecl *> Seen;
  llvm::DenseSet<const Expr *> Mentioning;
};

UserCode::UserCode(ASTContext &Ctx) {
  Indexer(*this).TraverseAST(Ctx);
  for (const FunctionDecl *F : Definitions)
    if (!F->isDependentContext())
      if (const FunctionDecl *Pattern = patternOf(F))
        Instances[Pattern].push_back(F);
}

const FunctionDecl *UserCode::patternOf(const FunctionDecl *F) const {
  if (const FunctionDecl *Definition = F->getDefinition())
    F = Definition;
  if (const FunctionDecl *Pattern = Patterns.lookup(textOf(F)))
    return Pattern;
  return isInSystemHeader(F) ? nullptr : F;
}

bool UserCode::seesAllUses(const NamedDecl *D) const {
  if (!isInSourceFile(D))
    return false;
  const SourceManager &SM = D->getASTContext().getSourceManager();
  if (!MainFile)
    MainFile =
        outlineOf(SM.getBufferData(SM.getMainFileID()), D->getLangOpts());
  Span Own = spanOf(D->getSourceRange(), SM.getMainFileID(), SM);
  // Any code may lead to another instantiation, without naming the template.
  auto MayUse = [&](const RawToken &Each) {
    return D->isTemplated() || Each.Text == nameOf(D);
  };
  return llvm::all_of(MainFile->Conditionals, [&](const Conditional &Each) {
    return Own.contains(Each.At) ||
           (Each.At.contains(Own) && Each.Branches.size() == 1) ||
           llvm::none_of(itemsIn(MainFile->Tokens, Each.At), MayUse);
  });
}

template <typename Map, typename Key>
static auto listIn(const Map &Lists, const Key *K)
    -> ArrayRef<typename Map::mapped_type::value_type> {
  auto Found = Lists.find(K);
  if (Found == Lists.end())
    return {};
  return Found->second;
}

ArrayRef<const FunctionDecl *>
UserCode::instancesOf(const FunctionDecl *Pattern) const {
  return listIn(Instances, Pattern);
}

ArrayRef<const CXXMethodDecl *>
UserCode::overridersOf(const CXXMethodDecl *M) const {
  return listIn(Overriders, M->getCanonicalDecl());
}

ArrayRef<const LambdaExpr *>
UserCode::lambdasIn(const ValueDecl *Holder) const {
  return listIn(Lambdas, Holder);
}

const ValueDecl *UserCode::holderOf(const FunctionDecl *CallOperator) const {
  return Holders.lookup(CallOperator);
}

static bool isQualifiedCall(const Expr *E) {
  const auto *Member = dyn_cast<CXXMemberCallExpr>(E);
  const auto *Callee =
      Member ? dyn_cast<MemberExpr>(Member->getCallee()->IgnoreParens())
             : nullptr;
  return Callee && Callee->hasQualifier();
}

bool hasCertainTarget(const Expr *E, const CXXMethodDecl *Method,
                      const UserCode &Code) {
  if (!Method->isVirtual() || isAlwaysFinal(Method) ||
      isAlwaysFinal(Method->getParent()) || isQualifiedCall(E))
    return true;
  // Clang would believe a `final` that a macro supplies.
  if (const Expr *Object = objectOf(E);
      Object && !Method->hasAttr<FinalAttr>() &&
      !Method->getParent()->isEffectivelyFinal() &&
      Method->getDevirtualizedMethod(Object, false) == Method)
    return true;
  // No other file can derive from a class that only this one can see.
  return Code.seesAllUses(Method->getParent()) &&
         Code.overridersOf(Method).empty();
}

} // namespace clang::unrecurse
