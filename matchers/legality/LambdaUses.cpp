#include "matchers/legality/LambdaUses.h"
#include "matchers/ast/Matchers.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Parameters.h"
#include "matchers/function/Queries.h"
#include "matchers/preprocessor/Preprocessing.h"

namespace clang::unrecurse {

/// How \p Closure, the lambda or the name of its variable, is used.
static std::optional<LambdaUse>
useOf(const Expr *Closure, const LambdaExpr *Lambda, const Function &F) {
  const auto *Call = dyn_cast_or_null<CallExpr>(F.writtenParent(Closure));
  if (!Call || Call->getBeginLoc().isMacroID() || Call->getEndLoc().isMacroID())
    return std::nullopt;
  LambdaUse Use{Call, stdCallee(Call), writtenArguments(Call)};
  size_t Parameters = Lambda->getCallOperator()->getNumParams();
  StatementMatcher Itself =
      written(equalsNode(static_cast<const Stmt *>(Closure)));
  auto Is = [&](const StatementMatcher &M) {
    return matches(Call, M, F.context());
  };
  if (Is(callExpr(stdCall({"all_of", "any_of", "for_each", "none_of"}),
                  withArguments({anything(), anything(), Itself})))) {
    Use.Arguments.pop_back();
    bool Fits = Parameters == 1 &&
                (Use.Algorithm != "for_each" || isDiscarded(Call, F));
    return Fits ? std::optional(Use) : std::nullopt;
  }
  if (Is(cxxOperatorCallExpr(hasOverloadedOperatorName("()"),
                             hasArgument(0, Itself))))
    Use.Arguments.erase(Use.Arguments.begin());
  else if (!Is(callExpr(callee(Itself))))
    return std::nullopt;
  return Use.Arguments.size() == Parameters ? std::optional(Use) : std::nullopt;
}

static bool findUses(InlinableLambda &Found, const Function &F) {
  Found.Declaration = dyn_cast<DeclStmt>(F.writtenParent(Found.Lambda));
  SmallVector<const Expr *, 2> Closures{Found.Lambda};
  if (Found.Declaration) {
    const auto *Var = cast<VarDecl>(*Found.Declaration->decl_begin());
    if (!Found.Declaration->isSingleDecl() ||
        !Var->getType()->getContainedAutoType() ||
        !isa<CompoundStmt>(F.parent(Found.Declaration)))
      return false;
    Closures.clear();
    for (const Match &Each : matchAll(
             F.body(), declRefExpr(variable(Var)).bind("name"), F.context()))
      Closures.push_back(Each.get<Expr>("name"));
  }
  for (const Expr *Closure : Closures) {
    std::optional<LambdaUse> Use = useOf(Closure, Found.Lambda, F);
    if (!Use)
      return false;
    Found.Uses.push_back(*Use);
  }
  return !Closures.empty();
}

/// Whether \p Lambda depends on its copy of \p Var being const, which the
/// variable itself is not.
static bool needsConst(const VarDecl *Var, const LambdaExpr *Lambda,
                       const Function &F) {
  return findNode(Lambda->getBody(), [&](const Stmt *S) {
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    return Ref && Ref->getDecl() == Var && dependsOnConst(Ref, F);
  });
}

/// Whether the captured variables can stand in for the captures.
static bool hasUnchangingCaptures(const InlinableLambda &Found,
                                  const Function &F) {
  const LambdaExpr *Lambda = Found.Lambda;
  return llvm::all_of(
             Lambda->captures(),
             [&](const LambdaCapture &Capture) {
               if (!Capture.capturesVariable())
                 return Capture.getCaptureKind() == LCK_This;
               const auto *Var = dyn_cast<VarDecl>(Capture.getCapturedVar());
               if (Lambda->isInitCapture(&Capture))
                 return !Found.Declaration &&
                        Var->getInitStyle() == VarDecl::CInit;
               return Capture.getCaptureKind() == LCK_ByRef ||
                      (Var && !Lambda->isMutable() &&
                       Var->getType()->isScalarType() &&
                       !needsConst(Var, Lambda, F) && !F.usesOf(Var).Modified &&
                       !F.usesOf(Var).Escapes);
             }) &&
         (Lambda->getCaptureDefault() != LCD_ByCopy ||
          !F.decl()->isDependentContext());
}

/// Whether each name in the lambda means the same where it is used.
static bool keepsItsNames(const InlinableLambda &Found, const Function &F) {
  SmallVector<const VarDecl *, 8> Seen = localsAround(F, Found.Lambda);
  return llvm::all_of(Found.Uses, [&](const LambdaUse &Use) {
    return llvm::none_of(localsAround(F, Use.Call), [&](const VarDecl *Local) {
      return !llvm::is_contained(Seen, Local) &&
             findNode(Found.Lambda->getBody(), [&](const Stmt *S) {
               const ValueDecl *Named = isa<DeclRefExpr, MemberExpr>(S)
                                            ? namedValue(cast<Expr>(S))
                                            : nullptr;
               return Named && nameOf(Named) == nameOf(Local) &&
                      Named->getDeclContext() !=
                          Found.Lambda->getCallOperator();
             });
    });
  });
}

static bool hasSimpleBody(InlinableLambda &Found, const Function &F) {
  const CXXMethodDecl *Operator = Found.Lambda->getCallOperator();
  const auto *Body = dyn_cast<CompoundStmt>(Operator->getBody());
  bool Simple = Body && Found.Lambda->getExplicitTemplateParameters().empty() &&
                !Operator->getExceptionSpecType() && !Operator->isVariadic() &&
                !Operator->getReturnType()->isReferenceType() &&
                !Operator->isExplicitObjectMemberFunction() &&
                Body->getBeginLoc().isFileID();
  walk(Body, [&](const Stmt *S) {
    if (const auto *Return = dyn_cast<ReturnStmt>(S)) {
      Found.Returns.push_back(Return);
      Simple &= Return->getReturnLoc().isFileID();
    }
    Simple &= !isa<LabelStmt, PredefinedExpr>(S) && !declaresStatic(S);
    return !isa<LambdaExpr>(S);
  });
  QualType Result = Operator->getReturnType();
  Simple &= !yieldsOwnName(Body, F.context());
  return Simple && (!Found.Uses[0].Algorithm.empty() || Result->isVoidType() ||
                    F.isPlain(Result));
}

/// Whether writing the lambda out suits code of other configurations too.
static bool suitsUnseenCode(const InlinableLambda &Found, const Function &F) {
  Configurations &Configs = F.unit().Configs;
  const SourceManager &SM = F.context().getSourceManager();
  auto Varies = [&](const Stmt *S) {
    Span Text = spanOf(S->getSourceRange(), F.variants().File, SM);
    return !itemsIn(Configs.Files.outlineOf(F.variants().File).Conditionals,
                    Text)
                .empty();
  };
  auto NamesVariable = [&](const UnseenCode &Code) {
    return Found.Declaration && Code.mentions(nameOf(cast<VarDecl>(
                                    Found.Declaration->getSingleDecl())));
  };
  auto DependsOnLambda = [](const UnseenCode *Code) {
    return Code->Returns ||
           llvm::any_of(Code->MemberNames.keys(), asksForFunctionName);
  };
  return llvm::none_of(Found.Returns, Varies) &&
         llvm::none_of(F.variants().Unseen, NamesVariable) &&
         llvm::none_of(
             Configs.unseenIn(Found.Lambda->getSourceRange(), F.decl()),
             DependsOnLambda);
}

std::vector<InlinableLambda> findInlinableLambdas(const Group &G,
                                                  Unit &TheUnit) {
  std::vector<InlinableLambda> All;
  auto IsMember = [&](const Stmt *S) {
    const auto *Lambda = dyn_cast<LambdaExpr>(S);
    return Lambda && llvm::is_contained(G.Patterns, Lambda->getCallOperator());
  };
  for (const FunctionDecl *Owner : G.Patterns) {
    if (!isa_and_nonnull<CompoundStmt>(Owner->getBody()) ||
        !findNode(Owner->getBody(), IsMember))
      continue;
    Function F(Owner, TheUnit);
    walk(F.body(), [&](const Stmt *S) {
      InlinableLambda Found{dyn_cast<LambdaExpr>(S), Owner};
      if (IsMember(S) && !findNode(Found.Lambda->getBody(), IsMember) &&
          findUses(Found, F) && hasUnchangingCaptures(Found, F) &&
          keepsItsNames(Found, F) && hasSimpleBody(Found, F) &&
          suitsUnseenCode(Found, F))
        All.push_back(Found);
      return !Found.Lambda;
    });
  }
  return All;
}

} // namespace clang::unrecurse
