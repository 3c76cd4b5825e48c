// Finds calls whose text would resolve differently in another configuration.
#include "matchers/ast/Types.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/preprocessor/MacroVariants.h"

namespace clang::unrecurse {

/// Whether an alias in \p T, or in what it points to, may name another class.
static bool mayBeOtherClass(QualType T, Configurations &Configs) {
  for (; const auto *Alias = T->getAs<TypedefType>(); T = Alias->desugar())
    if (Configs.mayBeRedefined(Alias->getDecl()) ||
        mayNameOtherClass(Alias->getDecl()->getTypeSourceInfo(),
                          Alias->getDecl()->getDeclContext(), Configs))
      return true;
  return T->isPointerType() && mayBeOtherClass(T->getPointeeType(), Configs);
}

static bool mayNameOtherScope(NestedNameSpecifier Qualifier,
                              Configurations &Configs) {
  if (Qualifier.getKind() == NestedNameSpecifier::Kind::Type)
    return mayBeOtherClass({Qualifier.getAsType(), 0}, Configs);
  if (Qualifier.getKind() != NestedNameSpecifier::Kind::Namespace)
    return false;
  auto [Namespace, Prefix] = Qualifier.getAsNamespaceAndPrefix();
  return (isa<NamespaceAliasDecl>(Namespace) &&
          Configs.mayBeRedefined(Namespace)) ||
         mayNameOtherScope(Prefix, Configs);
}

/// Whether a using-directive in a conditional makes \p Callee visible.
static bool isNominatedConditionally(const FunctionDecl *Callee,
                                     const DeclContext *Scope,
                                     Configurations &Configs) {
  for (; Scope; Scope = Scope->getParent())
    for (const UsingDirectiveDecl *Each : Scope->using_directives())
      if (!Each->isImplicit() &&
          Each->getNominatedNamespace()->Encloses(Callee->getDeclContext()) &&
          Configs.mayBeSeparated(Each, Callee))
        return true;
  return false;
}

static bool mayFindOtherCallee(const CallExpr *Call, const DeclContext *Scope,
                               Configurations &Configs) {
  const Expr *Named = bare(Call->getCallee());
  if (const auto *Member = dyn_cast<MemberExpr>(Named))
    return mayBeOtherClass(bare(Member->getBase())->getType(), Configs) ||
           mayNameOtherScope(Member->getQualifier(), Configs);
  const auto *Ref = dyn_cast<DeclRefExpr>(Named);
  if (!Ref)
    return false;
  if (isa<CXXOperatorCallExpr>(Call))
    return mayBeOtherClass(bare(Call->getArg(0))->getType(), Configs);
  if (const auto *Using = dyn_cast<UsingShadowDecl>(Ref->getFoundDecl()))
    return Configs.mayBeRedefined(Using->getIntroducer());
  return Ref->hasQualifier() ? mayNameOtherScope(Ref->getQualifier(), Configs)
                             : isNominatedConditionally(Call->getDirectCallee(),
                                                        Scope, Configs);
}

static bool isVaryingDefault(const Stmt *Argument, Preprocessing &Files) {
  const auto *Default = dyn_cast<CXXDefaultArgExpr>(Argument);
  return Default && findNode(Default->getExpr(), [&](const Stmt *S) {
           return S->getBeginLoc().isMacroID() &&
                  hasKind(variantsAt(S->getBeginLoc(), Files).Tokens,
                          tok::raw_identifier);
         });
}

bool mayCallOtherFunction(const Expr *Call, const DeclContext *Scope,
                          Configurations &Configs) {
  if (llvm::any_of(Call->children(), [&](const Stmt *Argument) {
        return isVaryingDefault(Argument, Configs.Files);
      }))
    return true;
  const auto *Plain = dyn_cast<CallExpr>(Call);
  const FunctionDecl *Callee = Plain ? Plain->getDirectCallee() : nullptr;
  // Library classes that an alias chooses between are taken to behave alike.
  if (!Callee || isInSystemHeader(Callee) || !Callee->getLangOpts().CPlusPlus)
    return false;
  return mayBecomeVirtual(Callee, Configs.Files) ||
         mayFindOtherCallee(Plain, Scope, Configs);
}

bool mayTakeReference(const FunctionDecl *F, Preprocessing &Files) {
  auto HasReference = [](const AlternativeDecl &Each) {
    return !Each.Head.empty() &&
           hasKind(
               tokensBefore({Each.Head.end(), Each.Tokens.end()}, tok::l_brace),
               tok::amp);
  };
  auto Alternatives =
      F->getLangOpts().CPlusPlus ? alternativesOf(F, Files) : std::nullopt;
  return Alternatives && llvm::any_of(*Alternatives, HasReference);
}

bool mayLoseToOverload(const FunctionDecl *F, ArrayRef<const Expr *> Arguments,
                       Preprocessing &Files) {
  bool IsExact = true;
  for (auto [Argument, Parameter] : llvm::zip(Arguments, F->parameters()))
    IsExact &= Argument->isTypeDependent() ||
               isSameUnqualified(bare(Argument)->getType(),
                                 Parameter->getType().getNonReferenceType());
  // If F itself is conditional, an alternative replaces it and is no overload.
  if (IsExact || !F->getLangOpts().CPlusPlus ||
      Files.branchAround(F->getLocation()).isValid())
    return false;
  auto Alternatives = alternativesOf(F, Files);
  return Alternatives && !Alternatives->empty();
}

bool mayHaveSpecifier(const FunctionDecl *F, StringRef Specifier,
                      Preprocessing &Files) {
  auto [File, Name] = Files.SM.getDecomposedExpansionLoc(F->getLocation());
  const std::vector<RawToken> &All = Files.outlineOf(File).Tokens;
  auto IsIn = [&](auto Tokens) {
    for (const RawToken &Each : Tokens) {
      if (llvm::is_contained({tok::semi, tok::l_brace, tok::r_brace},
                             Each.Kind))
        break;
      SourceLocation Where = Files.SM.getComposedLoc(File, Each.At.Begin);
      if (Each.Text == Specifier ||
          hasWord(variantsAt(Where, Files).Tokens, Specifier))
        return true;
    }
    return false;
  };
  return IsIn(llvm::reverse(itemsIn(All, {0, Name}))) ||
         IsIn(itemsIn(All, {Name, ~0U}));
}

bool mayBecomeVirtual(const FunctionDecl *F, Preprocessing &Files) {
  const auto *Method = dyn_cast<CXXMethodDecl>(F->getFirstDecl());
  return Method && !Method->isVirtual() && !Method->isImplicit() &&
         !Method->getParent()->isLambda() &&
         !isAlwaysFinal(Method->getParent()) &&
         mayHaveSpecifier(Method, "virtual", Files);
}

} // namespace clang::unrecurse
