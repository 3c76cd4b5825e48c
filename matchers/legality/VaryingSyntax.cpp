#include "matchers/legality/VaryingSyntax.h"
#include "matchers/ast/Types.h"
#include "matchers/configurations/VaryingCalls.h"
#include "matchers/configurations/VaryingTypes.h"
#include "matchers/preprocessor/MacroVariants.h"
#include "matchers/preprocessor/RawTokens.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

/// Whether \p Tokens separate parameters, or make a reference of one.
static bool shapesParameters(ArrayRef<RawToken> Tokens) {
  int Depth = 0;
  return llvm::any_of(Tokens, [&](const RawToken &Each) {
    Depth += nestingOf(Each.Kind) + (Each.Kind == tok::less) -
             (Each.Kind == tok::greater);
    return Depth <= 0 &&
           llvm::is_contained({tok::amp, tok::ampamp, tok::comma}, Each.Kind);
  });
}

/// Whether \p Variants, which the tokens \p After follow, make a parameter
/// itself const or give it a name.
static bool altersDeclarator(ArrayRef<RawToken> Variants,
                             ArrayRef<RawToken> After, bool IsEmptyHere,
                             const Function &F) {
  ArrayRef<RawToken> Rest = After.take_until([](const RawToken &Each) {
    return Each.Kind == tok::comma || Each.Kind == tok::r_paren;
  });
  if (hasWord(Variants, "const"))
    return !hasWord(Rest, "*") && !hasWord(Rest, "&") && !hasWord(Rest, "[");
  return IsEmptyHere && Rest.empty() &&
         llvm::any_of(
             F.decl()->parameters(),
             [](const ParmVarDecl *Each) { return nameOf(Each).empty(); }) &&
         llvm::any_of(withoutAttributes(Variants), [](const RawToken &Each) {
           return Each.Kind == tok::raw_identifier &&
                  !Each.Text.contains("restrict");
         });
}

/// Whether the name of \p Parameter is the argument of a macro that may drop
/// it.
static bool mayBeUnnamed(const ParmVarDecl *Parameter, Preprocessing &Files) {
  const SourceManager &SM = Files.PP.getSourceManager();
  SourceLocation Use = SM.getExpansionLoc(Parameter->getLocation());
  return Parameter->getLocation().isMacroID() &&
         Use != SM.getExpansionLoc(Parameter->getBeginLoc()) &&
         variantsAt(Use, Files).MayDiffer;
}

/// Whether another configuration may have other parameters. A macro may change
/// a type or add an attribute, as the rewrite keeps its text.
static bool parametersMayDiffer(const Function &F) {
  FunctionTypeLoc Signature = F.decl()->getFunctionTypeLoc();
  if (!Signature)
    return false;
  Configurations &Configs = F.unit().Configs;
  Preprocessing &Files = Configs.Files;
  const SourceManager &SM = F.context().getSourceManager();
  FileID File = F.variants().File;
  Span List = spanOf(Signature.getParensRange(), File, SM);
  if (List.Begin == List.End)
    return false;
  const FileOutline &Outline = Files.outlineOf(File);
  for (ArrayRef<RawToken> Rest = itemsIn(Outline.Tokens, List); !Rest.empty();
       Rest = Rest.drop_front()) {
    SourceLocation Where = SM.getComposedLoc(File, Rest[0].At.Begin);
    MacroVariants Use = variantsOfUse(Rest, Where, Files);
    if (Use.MayDiffer &&
        (shapesParameters(
             expandAllVariants(Rest.take_front(Use.Length), Where, Files)) ||
         altersDeclarator(Use.Tokens, Rest.drop_front(Use.Length), Use.IsEmpty,
                          F)))
      return true;
  }
  return !itemsIn(Outline.Conditionals, List).empty() ||
         llvm::any_of(F.decl()->parameters(), [&](const ParmVarDecl *Each) {
           return Configs.mayBeReference(Each->getType()) ||
                  mayBeUnnamed(Each, Files);
         });
}

/// Whether another configuration may give each call its own \p D.
static bool isStaticOnlyHere(const Decl *D, Preprocessing &Files) {
  const auto *Var = dyn_cast<VarDecl>(D);
  if (!Var || !Var->isStaticLocal() || Var->getType().isConstQualified() ||
      !comesFromVaryingMacro(Var->getBeginLoc(), Files) ||
      Var->getLocation().isMacroID())
    return false;
  return llvm::none_of(variantsAt(Var->getBeginLoc(), Files).Tokens,
                       [](const RawToken &Each) {
                         return Each.Text == "static" ||
                                Each.Text.contains_insensitive("thread");
                       });
}

/// The condition of the loop \p S, if it is a literal, which analyses rely on.
static const Expr *literalConditionOf(const Stmt *S) {
  const Expr *Condition = nullptr;
  if (const auto *While = dyn_cast<WhileStmt>(S))
    Condition = While->getCond();
  else if (const auto *For = dyn_cast<ForStmt>(S))
    Condition = For->getCond();
  else if (const auto *Do = dyn_cast<DoStmt>(S))
    Condition = Do->getCond();
  return isAlwaysTrue(Condition) || isa<DoStmt>(S) ? bare(Condition) : nullptr;
}

static void checkVaryingCall(const CallSite &Site, Preprocessing &Files,
                             Verdict &Outcome) {
  if (comesFromVaryingMacro(Site.Call->getEndLoc(), Files))
    Outcome.refuse(Site.Call->getEndLoc(),
                   "a macro makes the call, and may mean something else in "
                   "another configuration",
                   "keep recursive calls and returns out of it");
  if (mayLoseToOverload(Site.Callee->decl(), Site.Arguments, Files))
    Outcome.refuse(Site.Call->getExprLoc(),
                   "in another configuration an overload may take this call",
                   "give the overload a name of its own");
}

void checkVaryingSyntax(const Function &F, Verdict &Outcome) {
  Preprocessing &Files = F.unit().Configs.Files;
  if (parametersMayDiffer(F))
    Outcome.refuse(F.decl()->getLocation(),
                   "another configuration may give it other parameters",
                   "give it the same parameters in every configuration");
  if (mayBecomeVirtual(F.decl(), Files))
    Outcome.refuse(F.decl()->getFirstDecl()->getLocation(),
                   "another configuration makes it virtual, so an override may "
                   "intercept the call",
                   "mark its class final, if nothing overrides it");
  for (const CallSite &Site : F.sites())
    checkVaryingCall(Site, Files, Outcome);
  walk(F.body(), [&](const Stmt *S) {
    if (const auto *Declaration = dyn_cast<DeclStmt>(S);
        Declaration && isStaticOnlyHere(*Declaration->decl_begin(), Files))
      Outcome.refuse(
          S->getBeginLoc(),
          "the configuration decides whether this variable is static");
    const Expr *Condition = literalConditionOf(S);
    if (isa_and_nonnull<IntegerLiteral, CXXBoolLiteralExpr>(Condition) &&
        S->getBeginLoc().isFileID() && Condition->getBeginLoc().isMacroID() &&
        !variantsAt(Condition->getBeginLoc(), Files).Tokens.empty())
      Outcome.refuse(Condition->getBeginLoc(),
                     "the configuration decides whether this loop ends",
                     "test a variable that holds the macro's value");
    return true;
  });
}

bool mayBeNoexcept(const Function &F) {
  return F.isNoexcept() ||
         (F.decl()->getExceptionSpecType() == EST_None &&
          mayHaveSpecifier(F.decl(), "noexcept", F.unit().Configs.Files));
}

/// The innermost node that begins before \p Text and ends after it.
static const Stmt *nodeAround(Span Text, const Function &F,
                              const BodyText &Body) {
  const Stmt *Found = F.body();
  walk(F.body(), [&](const Stmt *S) {
    Span Extent = Body.extentOf(S->getSourceRange());
    bool Encloses = Extent.Begin < Text.Begin && Text.End <= Extent.End;
    if (Encloses)
      Found = S;
    return Encloses;
  });
  return Found;
}

static int nestingOf(ArrayRef<RawToken> Tokens) {
  int Depth = 0;
  for (const RawToken &Each : Tokens)
    Depth += nestingOf(Each.Kind);
  return Depth;
}

/// Whether the compiled branch beside \p Branch opens the same kind of
/// statement, as in `#if A` `if (a) {` `#else` `if (b) {` `#endif`.
static bool replacesSameHeader(Span Branch, const Function &F,
                               const BodyText &Body) {
  ArrayRef<RawToken> Own = Body.wordsIn(Branch);
  auto IsAlike = [&](Span Other) {
    ArrayRef<RawToken> Words = Body.wordsIn(Other);
    return !Words.empty() && Words.front().Text == Own.front().Text &&
           Words.back().Kind == Own.back().Kind &&
           nestingOf(Words) == nestingOf(Own) &&
           itemsIn(F.variants().Unseen, {Other.Begin, Other.Begin + 1}).empty();
  };
  return llvm::any_of(
      F.unit().Configs.Files.outlineOf(Body.file()).Conditionals,
      [&](const Conditional &Each) {
        return llvm::any_of(
                   Each.Branches,
                   [&](Span Text) { return Text.Begin == Branch.Begin; }) &&
               llvm::any_of(Each.Branches, IsAlike);
      });
}

static std::vector<RawToken> tokensOf(const UnseenCode &Code, const Function &F,
                                      const BodyText &Body) {
  Preprocessing &Files = F.unit().Configs.Files;
  SourceLocation Where = Body.locationOf(Code.At.Begin);
  return Code.Is == UnseenCode::Kind::Macro
             ? variantsAt(Where, Files).Tokens
             : expandAllVariants(Body.wordsIn(Code.At), Where, Files);
}

bool governsRewrittenCode(const UnseenCode &Code, const Function &F,
                          const BodyText &Body) {
  const Stmt *Around = nodeAround(Code.At, F, Body);
  std::vector<RawToken> Tokens = withoutAttributes(tokensOf(Code, F, Body));
  if (Tokens.empty() || isa<Expr, ReturnStmt, DeclStmt>(Around))
    return false;
  bool IsOpenEnded = !endsStatement(Tokens.back().Kind);
  if (Code.Is == UnseenCode::Kind::Macro) {
    ArrayRef<RawToken> After = Body.wordsIn({Code.At.End, ~0U});
    if (!Code.IsStatement)
      return false;
    IsOpenEnded =
        After[0].Kind != tok::semi &&
        variantsAt(Body.locationOf(Code.At.Begin), F.unit().Configs.Files)
            .IsOpenEnded;
  } else if (replacesSameHeader(Code.At, F, Body)) {
    return false;
  }
  bool Continues = llvm::is_contained({"catch", "else", "}"}, Tokens[0].Text);
  bool OpensBlock = nestingOf(Tokens) > 0;
  const Stmt *Previous = nullptr;
  for (const Stmt *Each : Around->children()) {
    if (!Each)
      continue;
    if (Body.extentOf(Each->getBeginLoc()).Begin < Code.At.Begin) {
      Previous = Each;
      continue;
    }
    if (!IsOpenEnded && !OpensBlock)
      break;
    if (F.containsSite(Each) || !canComplete(Each) || isa<DeclStmt>(Each))
      return true;
    IsOpenEnded = false;
  }
  return Continues && isa<CompoundStmt>(Around) && F.containsSite(Previous);
}

/// The name that \p Statement declares as a number or a pointer, or nothing.
static StringRef scalarDeclaredBy(ArrayRef<RawToken> Statement) {
  ArrayRef<RawToken> Head = Statement.take_until(
      [](const RawToken &Each) { return Each.Kind == tok::equal; });
  int Depth = 0;
  bool DeclaresSeveral = llvm::any_of(Statement, [&](const RawToken &Each) {
    return (Depth += nestingOf(Each.Kind)) == 0 && Each.Kind == tok::comma;
  });
  if (Head.size() < 2 || Head.back().Kind != tok::raw_identifier ||
      DeclaresSeveral)
    return "";
  bool IsScalar =
      Head.drop_back().back().Kind == tok::star ||
      llvm::all_of(Head.drop_back(), [](const RawToken &Each) {
        return llvm::is_contained({"::", "bool", "char", "const", "double",
                                   "float", "int", "long", "short", "signed",
                                   "size_t", "static", "std", "unsigned"},
                                  Each.Text);
      });
  return IsScalar ? Head.back().Text : "";
}

bool declaresOnlyOwnScalars(const UnseenCode &Code, const Function &F,
                            const BodyText &Body) {
  auto IsReachable = [&](StringRef Name) {
    Span Later{Code.At.End, ~0U};
    return Code.Names.lookup(Name) == UnseenCode::Access::KeepAddress ||
           hasWord(expandAllVariants(Body.wordsIn(Later),
                                     Body.locationOf(Later.Begin),
                                     F.unit().Configs.Files),
                   Name);
  };
  std::vector<RawToken> Tokens = tokensOf(Code, F, Body);
  for (ArrayRef<RawToken> Rest = Tokens; !Rest.empty();) {
    int Depth = 0;
    ArrayRef<RawToken> Statement = Rest.take_until([&](const RawToken &Each) {
      return (Depth += nestingOf(Each.Kind)) == 0 && Each.Kind == tok::semi;
    });
    Rest = Rest.drop_front(std::min(Rest.size(), Statement.size() + 1));
    UnseenCode Part{Code.Is, Code.At};
    summarizeTokens(Statement, "", F.decl(), F.unit().Configs.Files, Part);
    if (StringRef Name = scalarDeclaredBy(Statement);
        Part.Declares &&
        (Name.empty() || hasWord(Statement, "}") || IsReachable(Name)))
      return false;
  }
  return Code.Is == UnseenCode::Kind::InactiveBranch &&
         !hasWord(Tokens, "cleanup");
}

bool jumpsWithinKeptCode(const UnseenCode &Code, const Function &F,
                         const BodyText &Body) {
  std::vector<RawToken> Tokens = tokensOf(Code, F, Body);
  bool NeedsLoop = hasWord(Tokens, "continue");
  bool NeedsSwitch = hasWord(Tokens, "case") || hasWord(Tokens, "default");
  bool Completes = true;
  for (const Stmt *S = nodeAround(Code.At, F, Body);
       S && !F.containsSite(S) && !hasWord(Tokens, "goto"); S = F.parent(S)) {
    if (!isLoop(S) && !isa<SwitchStmt>(S))
      continue;
    // What follows a statement that cannot complete here is dropped.
    Completes &= canComplete(S);
    (isLoop(S) ? NeedsLoop : NeedsSwitch) = false;
    if (!NeedsLoop && !NeedsSwitch)
      return Completes;
  }
  return false;
}

} // namespace clang::unrecurse
