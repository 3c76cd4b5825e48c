// Finds unseen code, which only other configurations compile, that a rewrite of
// the function around it would break.
#include "matchers/legality/Checks.h"
#include "matchers/preprocessor/MacroVariants.h"

namespace clang::unrecurse {

using Kind = UnseenCode::Kind;

/// Whether each `return` in \p Code is complete, and returns from the function
/// itself rather than from a lambda or a local class.
static bool hasOnlyPlainReturns(ArrayRef<RawToken> Code) {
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

static int nestingOf(ArrayRef<RawToken> Tokens) {
  int Depth = 0;
  for (const RawToken &Each : Tokens)
    Depth += nestingOf(Each.Kind);
  return Depth;
}

/// The tokens before the first one of kind \p End that is outside brackets.
static ArrayRef<RawToken> topLevelBefore(ArrayRef<RawToken> Tokens,
                                         tok::TokenKind End) {
  int Depth = 0;
  return Tokens.take_until([&](const RawToken &Each) {
    return (Depth += nestingOf(Each.Kind)) == 0 && Each.Kind == End;
  });
}

/// The name of the one number or pointer that \p Statement declares, or "".
static StringRef scalarDeclaredBy(ArrayRef<RawToken> Statement) {
  ArrayRef<RawToken> Head = tokensBefore(Statement, tok::equal);
  if (Head.size() < 2 || Head.back().Kind != tok::raw_identifier ||
      topLevelBefore(Statement, tok::comma).size() < Statement.size())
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

static bool isInLambda(Span Text, const Function &F, const BodyText &Body) {
  return findNode(F.body(), [&](const Stmt *S) {
    return isa<LambdaExpr>(S) && S->getBeginLoc().isFileID() &&
           Body.extentOf(S->getSourceRange()).contains(Text);
  });
}

namespace {

/// Checks one piece of unseen code.
class UnseenCodeCheck {
public:
  UnseenCodeCheck(const UnseenCode &Code, const Function &F,
                  const BodyText &Body)
      : Code(Code), F(F), Body(Body), Files(F.unit().Configs.Files),
        Where(Body.locationOf(Code.At.Begin)), Words(Body.wordsIn(Code.At)),
        Expanded(Code.Is == Kind::Macro
                     ? variantsAt(Where, Files).Tokens
                     : expandAllVariants(Words, Where, Files)) {}

  /// Describes what the code has that a rewrite would break; "" if nothing.
  StringRef findObstacle(InactiveReturns Returns) const {
    if (Code.Is == Kind::Pragma)
      return findObstacleInPragma();
    if (Code.Includes)
      return "an #include";
    if (llvm::any_of(Code.Names.keys(), [](StringRef Name) {
          return Name.ends_with("setjmp") || Name.ends_with("alloca");
        }))
      return "a call that depends on the machine's stack";
    if (governsRewrittenCode())
      return "a part of a statement";
    bool CanWrap = Code.Is == Kind::InactiveBranch &&
                   hasOnlyPlainReturns(Words) && !Code.ReturnsInMacro;
    if (Code.Returns && !isInLambda(Code.At, F, Body) &&
        (Returns == InactiveReturns::Refused ||
         (Returns == InactiveReturns::Wrapped && !CanWrap)))
      return "a 'return'";
    if (Code.Jumps && !jumpsWithinKeptCode())
      return "a jump";
    Span Block = Body.extentOf(enclosingBlock()->getSourceRange());
    for (const CallSite &Site : F.sites()) {
      unsigned Call = Body.extentOf(Site.Call->getSourceRange()).Begin;
      // The AST has the calls in both arms of an `if constexpr`.
      if (Code.mentions(nameOf(Site.Callee->decl())) &&
          !(Code.Is == Kind::Macro && Words[0].Text == "if"))
        return "a recursive call";
      if (Code.Declares && Call >= Code.At.Begin && Block.contains(Call) &&
          !declaresOnlyOwnScalars())
        return "a declaration";
    }
    return "";
  }

private:
  /// An OpenMP directive may run its statement later or on another thread.
  StringRef findObstacleInPragma() const {
    if (llvm::any_of(Code.Names.keys(), [](StringRef Word) {
          return Word.starts_with("task") || Word.starts_with("section") ||
                 llvm::is_contained({"async", "nowait", "single"}, Word);
        }))
      return "work that may run during a recursive call";
    const Stmt *Governed = findNode(F.body(), [&](const Stmt *S) {
      return Body.extentOf(S->getBeginLoc()).Begin >= Code.At.Begin;
    });
    return Governed && F.containsSite(Governed) ? "a recursive call" : "";
  }

  const Stmt *enclosingBlock() const {
    const Stmt *Found = F.body();
    walk(F.body(), [&](const Stmt *S) {
      bool Encloses = Body.extentOf(S->getSourceRange()).contains(Code.At);
      if (Encloses && isa<CompoundStmt>(S) && S->getBeginLoc().isFileID())
        Found = S;
      return Encloses;
    });
    return Found;
  }

  /// The innermost node that begins before the code and contains it.
  const Stmt *enclosingNode() const {
    const Stmt *Found = F.body();
    walk(F.body(), [&](const Stmt *S) {
      Span Extent = Body.extentOf(S->getSourceRange());
      bool Encloses = Extent.Begin < Code.At.Begin && Code.At.End <= Extent.End;
      if (Encloses)
        Found = S;
      return Encloses;
    });
    return Found;
  }

  /// Whether the active branch of the same conditional opens the same kind of
  /// statement, as in `#if A` `if (a) {` `#else` `if (b) {` `#endif`.
  bool replacesSameHeader() const {
    auto IsOwn = [&](Span Branch) { return Branch.Begin == Code.At.Begin; };
    auto IsAlike = [&](Span Branch) {
      ArrayRef<RawToken> Other = Body.wordsIn(Branch);
      return !Other.empty() && Other.front().Text == Words.front().Text &&
             Other.back().Kind == Words.back().Kind &&
             nestingOf(Other) == nestingOf(Words) &&
             itemsIn(F.variants().Unseen, {Branch.Begin, Branch.Begin + 1})
                 .empty();
    };
    for (const Conditional &Each : Files.outlineOf(Body.file()).Conditionals)
      if (llvm::any_of(Each.Branches, IsOwn))
        return llvm::any_of(Each.Branches, IsAlike);
    return false;
  }

  /// Whether the code is a part of a statement, such as `if (x)`, `else ...` or
  /// `try {`, whose other parts a rewrite would change.
  bool governsRewrittenCode() const {
    const Stmt *Around = enclosingNode();
    std::vector<RawToken> Tokens = withoutAttributes(Expanded);
    if (Tokens.empty() || isa<Expr, ReturnStmt, DeclStmt>(Around) ||
        (Code.Is == Kind::Macro ? !Code.IsStatement : replacesSameHeader()))
      return false;
    bool IsOpenEnded = !endsStatement(Tokens.back().Kind);
    if (Code.Is == Kind::Macro)
      IsOpenEnded = Body.wordsIn({Code.At.End, ~0U})[0].Kind != tok::semi &&
                    variantsAt(Where, Files).IsOpenEnded;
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

  /// Whether the code declares only scalars that no later code can reach.
  bool declaresOnlyOwnScalars() const {
    auto IsReachable = [&](StringRef Name) {
      return Code.Names.lookup(Name) == UnseenCode::Access::KeepAddress ||
             hasWord(expandAllVariants(Body.wordsIn({Code.At.End, ~0U}),
                                       Body.locationOf(Code.At.End), Files),
                     Name);
    };
    for (ArrayRef<RawToken> Rest = Expanded; !Rest.empty();) {
      ArrayRef<RawToken> Statement = topLevelBefore(Rest, tok::semi);
      Rest = Rest.drop_front(std::min(Rest.size(), Statement.size() + 1));
      UnseenCode Part{Code.Is, Code.At};
      summarizeTokens(Statement, "", F.decl(), Files, Part);
      if (StringRef Name = scalarDeclaredBy(Statement);
          Part.Declares &&
          (Name.empty() || hasWord(Statement, "}") || IsReachable(Name)))
        return false;
    }
    return Code.Is == Kind::InactiveBranch && !hasWord(Expanded, "cleanup");
  }

  /// Whether the code only jumps within a loop or `switch` that has no
  /// recursive call, and so is kept as it is.
  bool jumpsWithinKeptCode() const {
    bool NeedsLoop = hasWord(Expanded, "continue");
    bool NeedsSwitch =
        hasWord(Expanded, "case") || hasWord(Expanded, "default");
    for (const Stmt *S = enclosingNode(); S && !F.containsSite(S);
         S = F.parent(S)) {
      if (!isLoop(S) && !isa<SwitchStmt>(S))
        continue;
      // A rewrite drops the code after a statement that cannot complete here.
      if (!canComplete(S))
        return false;
      (isLoop(S) ? NeedsLoop : NeedsSwitch) = false;
      if (!NeedsLoop && !NeedsSwitch)
        return !hasWord(Expanded, "goto");
    }
    return false;
  }

  const UnseenCode &Code;
  const Function &F;
  const BodyText &Body;
  Preprocessing &Files;
  SourceLocation Where;
  /// The code as it is written, and what other configurations expand it to.
  ArrayRef<RawToken> Words;
  std::vector<RawToken> Expanded;
};

} // namespace

void checkInactiveCode(const Function &F, const BodyText &Body,
                       InactiveReturns Returns, Verdict &Outcome) {
  for (const UnseenCode &Each : F.variants().Unseen) {
    StringRef Obstacle = UnseenCodeCheck(Each, F, Body).findObstacle(Returns);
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
      ArrayRef<RawToken> Given = tokensBefore(Rest, tok::semi);
      if (!Given.empty())
        Results.push_back({Given.front().At.Begin, Given.back().At.End});
    }
  }
  return Results;
}

} // namespace clang::unrecurse
