// Finds conditionals and macros that give a function another signature, other
// callees or other control flow in another configuration.
#include "matchers/configurations/Configurations.h"
#include "matchers/legality/Checks.h"
#include "matchers/preprocessor/MacroVariants.h"

namespace clang::unrecurse {

/// Whether \p Tokens separate parameters, or make a parameter a reference.
static bool shapesParameters(ArrayRef<RawToken> Tokens) {
  int Depth = 0;
  return llvm::any_of(Tokens, [&](const RawToken &Each) {
    Depth += nestingOf(Each.Kind) + (Each.Kind == tok::less) -
             (Each.Kind == tok::greater);
    return Depth <= 0 &&
           llvm::is_contained({tok::amp, tok::ampamp, tok::comma}, Each.Kind);
  });
}

/// Whether a macro with these \p Variants, followed by the tokens \p After, may
/// make a parameter itself const or give it a name.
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

/// Whether the name of \p Parameter is passed to a macro that may drop it.
static bool mayBeUnnamed(const ParmVarDecl *Parameter, Preprocessing &Files) {
  const SourceManager &SM = Files.SM;
  SourceLocation Use = SM.getExpansionLoc(Parameter->getLocation());
  return Parameter->getLocation().isMacroID() &&
         Use != SM.getExpansionLoc(Parameter->getBeginLoc()) &&
         variantsAt(Use, Files).MayDiffer;
}

/// Whether another configuration may have other parameters. A macro may change
/// a type or add an attribute, since the rewrite keeps its text.
static bool parametersMayDiffer(const Function &F) {
  FunctionTypeLoc Signature = F.decl()->getFunctionTypeLoc();
  if (!Signature)
    return false;
  Configurations &Configs = F.unit().Configs;
  Preprocessing &Files = Configs.Files;
  FileID File = F.variants().File;
  Span List = spanOf(Signature.getParensRange(), File, Files.SM);
  if (List.Begin == List.End)
    return false;
  const FileOutline &Outline = Files.outlineOf(File);
  for (ArrayRef<RawToken> Rest = itemsIn(Outline.Tokens, List); !Rest.empty();
       Rest = Rest.drop_front()) {
    SourceLocation Where = Files.SM.getComposedLoc(File, Rest[0].At.Begin);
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

/// Whether the static local \p D may be automatic in another configuration.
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

/// Whether \p S is a loop whose condition is a literal, which analyses rely on,
/// and comes from a macro with another definition.
static bool hasVaryingLiteralCondition(const Stmt *S, Preprocessing &Files) {
  const Expr *Condition = bare(loopCondition(S));
  return isa_and_nonnull<IntegerLiteral, CXXBoolLiteralExpr>(Condition) &&
         (isAlwaysTrue(Condition) || isa<DoStmt>(S)) &&
         S->getBeginLoc().isFileID() && Condition->getBeginLoc().isMacroID() &&
         !variantsAt(Condition->getBeginLoc(), Files).Tokens.empty();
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
  forEachNode(F.body(), [&](const Stmt *S) {
    if (const auto *Declaration = dyn_cast<DeclStmt>(S);
        Declaration && isStaticOnlyHere(*Declaration->decl_begin(), Files))
      Outcome.refuse(
          S->getBeginLoc(),
          "the configuration decides whether this variable is static");
    if (hasVaryingLiteralCondition(S, Files))
      Outcome.refuse(bare(loopCondition(S))->getBeginLoc(),
                     "the configuration decides whether this loop ends",
                     "test a variable that holds the macro's value");
  });
}

bool mayBeNoexcept(const Function &F) {
  return F.isNoexcept() ||
         (F.decl()->getExceptionSpecType() == EST_None &&
          mayHaveSpecifier(F.decl(), "noexcept", F.unit().Configs.Files));
}

} // namespace clang::unrecurse
