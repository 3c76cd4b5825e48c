// Finds uses of `__func__`, `source_location` and the like, whose value changes
// when a rewrite moves the body to another function.
#include "matchers/function/BodyText.h"
#include "matchers/function/Queries.h"
#include "clang/Lex/Lexer.h"

namespace clang::unrecurse {

static bool isInMessageOfAssert(SourceLocation Where, const ASTContext &Ctx) {
  const SourceManager &SM = Ctx.getSourceManager();
  if (!SM.isInSystemHeader(SM.getSpellingLoc(Where)))
    return false;
  for (; Where.isMacroID(); Where = SM.getImmediateMacroCallerLoc(Where))
    if (Lexer::getImmediateMacroName(Where, SM, Ctx.getLangOpts())
            .starts_with("assert"))
      return true;
  return false;
}

/// The expressions that are written elsewhere, but evaluated as part of \p S.
static SmallVector<const Stmt *, 2> defaultsOf(const Stmt *S) {
  if (const auto *Argument = dyn_cast<CXXDefaultArgExpr>(S))
    return {Argument->getExpr()};
  if (const auto *Member = dyn_cast<CXXDefaultInitExpr>(S))
    return {Member->getExpr()};
  if (const auto *List = dyn_cast<InitListExpr>(S))
    return {List->getArrayFiller(), List->getSemanticForm()};
  SmallVector<const Stmt *, 2> Defaults;
  if (const auto *Overloads = dyn_cast<OverloadExpr>(S))
    for (const NamedDecl *Each : Overloads->decls())
      if (const FunctionDecl *Callee =
              Each->getUnderlyingDecl()->getAsFunction())
        for (const ParmVarDecl *Parameter : Callee->parameters())
          Defaults.push_back(Parameter->getInit());
  return Defaults;
}

bool yieldsOwnName(const Stmt *Root, const ASTContext &Ctx) {
  llvm::SmallSetVector<const Stmt *, 4> Roots;
  Roots.insert(Root);
  auto Asks = [&](const Stmt *S) {
    Roots.insert_range(defaultsOf(S));
    if (const auto *Builtin = dyn_cast<SourceLocExpr>(S))
      return llvm::is_contained({SourceLocIdentKind::Function,
                                 SourceLocIdentKind::FuncSig,
                                 SourceLocIdentKind::SourceLocStruct},
                                Builtin->getIdentKind());
    return isa<PredefinedExpr>(S) &&
           !isInMessageOfAssert(S->getBeginLoc(), Ctx);
  };
  // NOLINTNEXTLINE(modernize-loop-convert): Roots grows meanwhile.
  for (size_t Next = 0; Next < Roots.size(); ++Next)
    if (findNode(Roots[Next], Asks))
      return true;
  return false;
}

SourceLocation findUseOfOwnName(const Function &F) {
  // The words also cover code that this configuration leaves out.
  BodyText Text(F);
  for (const BodyText::Word &Each : Text.words())
    if (asksForFunctionName(Each.Text))
      return Text.locationOf(Each.At.Begin);
  for (const UnseenCode &Each : F.variants().Unseen)
    if (llvm::any_of(Each.MemberNames.keys(), asksForFunctionName))
      return Text.locationOf(Each.At.Begin);
  SmallVector<const FunctionDecl *, 4> Versions{F.decl()};
  llvm::append_range(Versions, F.instances());
  for (const FunctionDecl *Each : Versions)
    if (const Stmt *Body = Each->getBody())
      for (const Stmt *Statement : Body->children())
        if (yieldsOwnName(Statement, F.context()))
          return Statement->getBeginLoc();
  return {};
}

} // namespace clang::unrecurse
