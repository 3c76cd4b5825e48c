#include "matchers/legality/InactiveCode.h"
#include "matchers/legality/VaryingSyntax.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

using Kind = UnseenCode::Kind;

/// Whether each `return` in \p Code ends there, and is of the function itself.
static bool hasOnlyPlainReturns(ArrayRef<BodyText::Word> Code) {
  bool InReturn = false;
  for (auto [Index, Each] : llvm::enumerate(Code)) {
    bool OpensLambda =
        Index > 0 && Code[Index - 1].Kind == tok::r_square &&
        llvm::is_contained({tok::l_paren, tok::l_brace}, Each.Kind);
    if (OpensLambda ||
        llvm::is_contained({"struct", "class", "union"}, Each.Text) ||
        (InReturn && Each.Kind == tok::l_brace))
      return false;
    InReturn = Each.Text == "return" || (InReturn && Each.Kind != tok::semi);
  }
  return !InReturn;
}

/// The innermost block round \p Text.
static const Stmt *blockAround(Span Text, const Function &F,
                               const BodyText &Body) {
  const Stmt *Found = F.body();
  walk(F.body(), [&](const Stmt *S) {
    bool Encloses = Body.extentOf(S->getSourceRange()).contains(Text);
    if (Encloses && isa<CompoundStmt>(S) && S->getBeginLoc().isFileID())
      Found = S;
    return Encloses;
  });
  return Found;
}

static bool isInLambda(Span Text, const Function &F, const BodyText &Body) {
  return findNode(F.body(), [&](const Stmt *S) {
    return isa<LambdaExpr>(S) && S->getBeginLoc().isFileID() &&
           Body.extentOf(S->getSourceRange()).contains(Text);
  });
}

/// The statement that the pragma at \p Text applies to, or null.
static const Stmt *statementAfter(Span Text, const Function &F,
                                  const BodyText &Body) {
  return findNode(F.body(), [&](const Stmt *S) {
    return Body.extentOf(S->getBeginLoc()).Begin >= Text.Begin;
  });
}

/// A directive of OpenMP may run its statement later or elsewhere.
static StringRef obstacleInPragma(const UnseenCode &Code, const Function &F,
                                  const BodyText &Body) {
  const Stmt *Governed = statementAfter(Code.At, F, Body);
  if (llvm::any_of(Code.Names.keys(), [](StringRef Word) {
        return Word.starts_with("task") || Word == "nowait" ||
               Word == "async" || Word == "single" ||
               Word.starts_with("section");
      }))
    return "work that may run during a recursive call";
  return Governed && F.containsSite(Governed) ? "a recursive call" : "";
}

static StringRef obstacleIn(const UnseenCode &Code, InactiveReturns Returns,
                            const Function &F, const BodyText &Body) {
  if (Code.Is == Kind::Pragma)
    return obstacleInPragma(Code, F, Body);
  if (Code.Includes)
    return "an #include";
  if (llvm::any_of(Code.Names.keys(), [](StringRef Name) {
        return Name.ends_with("setjmp") || Name.ends_with("alloca");
      }))
    return "a call that depends on the machine's stack";
  if (governsRewrittenCode(Code, F, Body))
    return "a part of a statement";
  ArrayRef<BodyText::Word> Words = Body.wordsIn(Code.At);
  bool CanWrap = Code.Is == Kind::InactiveBranch &&
                 hasOnlyPlainReturns(Words) && !Code.ReturnsInMacro;
  if (Code.Returns && !isInLambda(Code.At, F, Body) &&
      (Returns == InactiveReturns::Refused ||
       (Returns == InactiveReturns::Wrapped && !CanWrap)))
    return "a 'return'";
  if (Code.Jumps && !jumpsWithinKeptCode(Code, F, Body))
    return "a jump";
  Span Block = Body.extentOf(blockAround(Code.At, F, Body)->getSourceRange());
  for (const CallSite &Site : F.sites()) {
    unsigned Call = Body.extentOf(Site.Call->getSourceRange()).Begin;
    // The AST has the calls in both arms of an `if constexpr`.
    if (Code.mentions(nameOf(Site.Callee->decl())) &&
        !(Code.Is == Kind::Macro && Words[0].Text == "if"))
      return "a recursive call";
    if (Code.Declares && Call >= Code.At.Begin && Block.contains(Call) &&
        !declaresOnlyOwnScalars(Code, F, Body))
      return "a declaration";
  }
  return "";
}

void checkInactiveCode(const Function &F, const BodyText &Body,
                       InactiveReturns Returns, Verdict &Outcome) {
  for (const UnseenCode &Each : F.variants().Unseen) {
    StringRef Obstacle = obstacleIn(Each, Returns, F, Body);
    if (Obstacle.empty())
      continue;
    ArrayRef<RawToken> Code = Body.wordsIn(Each.At);
    StringRef Subject =
        Each.Is == Kind::InactiveBranch ? "an inactive #if branch"
        : Each.Is == Kind::Macro        ? "in another configuration this macro"
                                        : "this pragma";
    Outcome.refuse(
        Body.locationOf(Code.empty() ? Each.At.Begin : Code[0].At.Begin),
        Subject + " has " + Obstacle + ", which the rewrite would get wrong",
        "move that code into a function of its own");
  }
}

std::vector<Span> inactiveResults(const Function &F, const BodyText &Body) {
  std::vector<Span> Results;
  for (const UnseenCode &Each : F.variants().Unseen) {
    if (Each.Is != Kind::InactiveBranch || isInLambda(Each.At, F, Body))
      continue;
    for (ArrayRef<RawToken> Rest = Body.wordsIn(Each.At); !Rest.empty();) {
      if (Rest.consume_front().Text != "return")
        continue;
      ArrayRef<RawToken> Given = Rest.take_until(
          [](const RawToken &W) { return W.Kind == tok::semi; });
      if (!Given.empty())
        Results.push_back({Given.front().At.Begin, Given.back().At.End});
    }
  }
  return Results;
}

} // namespace clang::unrecurse
