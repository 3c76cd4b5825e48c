#include "matchers/BodyText.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringMap.h"

namespace clang::unrecurse {

BodyText::BodyText(const Function &F)
    : F(F), SM(F.context().getSourceManager()),
      File(SM.getFileID(F.body()->getLBracLoc())),
      Buffer(SM.getBufferData(File)) {
  lex(extentOf(F.body()->getSourceRange()));
  findUnseen();
}

SourceLocation BodyText::locationOf(unsigned Offset) const {
  return SM.getComposedLoc(File, Offset);
}

Span BodyText::extentOf(SourceRange Range) const {
  CharSourceRange Whole = SM.getExpansionRange(Range);
  if (Whole.isInvalid() || SM.getFileID(Whole.getBegin()) != File)
    return {};
  return {SM.getFileOffset(Whole.getBegin()),
          SM.getFileOffset(Whole.getEnd()) +
              Lexer::MeasureTokenLength(Whole.getEnd(), SM,
                                        F.context().getLangOpts())};
}

static bool needsSemicolon(const Stmt *S) {
  for (;;) {
    if (isa<Expr, ReturnStmt, BreakStmt, ContinueStmt, GotoStmt, DoStmt,
            AsmStmt>(S))
      return true;
    if (const auto *If = dyn_cast<IfStmt>(S))
      S = If->getElse() ? If->getElse() : If->getThen();
    else if (isLoop(S))
      S = loopBody(S);
    else if (const auto *Switch = dyn_cast<SwitchStmt>(S))
      S = Switch->getBody();
    else if (unlabelled(S) != S)
      S = unlabelled(S);
    else
      return false;
  }
}

SourceRange rangeOf(const Stmt *S) {
  // In the header of a for, Clang has an alias end a token too late.
  const auto *Declaration = dyn_cast<DeclStmt>(S);
  if (Declaration && isa<TypeAliasDecl>(*Declaration->decl_begin()))
    return Declaration->getSingleDecl()->getSourceRange();
  return S->getSourceRange();
}

Span BodyText::extentOf(const Stmt *S) const {
  Span Whole = extentOf(rangeOf(S));
  ArrayRef<Word> After = wordsIn({Whole.End, ~0U});
  bool OpenDeclaration =
      isa<DeclStmt>(S) && Whole.End > 0 && Buffer[Whole.End - 1] != ';';
  if ((needsSemicolon(S) || OpenDeclaration) && !After.empty() &&
      After[0].Kind == tok::semi)
    Whole.End = After[0].At.End;
  return Whole;
}

Span BodyText::withDirectives(const Stmt *First, const Stmt *Last) const {
  Span Whole{extentOf(First).Begin, extentOf(Last).End};
  // Only directives and inactive text lie between two neighbours.
  auto Next = StatementStarts.lower_bound(Whole.End);
  unsigned Limit = extentOf(F.parent(Last)->getSourceRange()).End;
  if (Next != StatementStarts.end())
    Limit = std::min(Limit, *Next);
  unsigned Start = extentOf(F.parent(First)->getBeginLoc()).Begin;
  for (const Stmt *Sibling : F.parent(First)->children())
    if (Sibling && extentOf(Sibling).End <= Whole.Begin)
      Start = std::max(Start, extentOf(Sibling).End);
  Span Widened = Whole;
  for (const Directive &Each : Directives)
    if (Start <= Each.At.Begin && Each.At.End <= Limit) {
      Widened.Begin = std::min(Widened.Begin, Each.At.Begin);
      Widened.End = std::max(Widened.End, Each.At.End);
    }
  return Widened;
}

void BodyText::lex(Span Body) {
  Lexer Raw(SM.getLocForStartOfFile(File), F.context().getLangOpts(),
            Buffer.begin(), Buffer.begin() + Body.Begin, Buffer.end());
  Raw.SetCommentRetentionState(true);
  bool InDirective = false;
  for (unsigned Reached = Body.Begin; Reached < Body.End;) {
    Token Next;
    Raw.LexFromRawLexer(Next);
    if (Next.is(tok::eof))
      break;
    unsigned Begin = SM.getFileOffset(Next.getLocation());
    Reached = Begin + Next.getLength();
    StringRef Text = Buffer.slice(Begin, Reached);
    if (Next.isAtStartOfLine() && (InDirective = Next.is(tok::hash))) {
      Directives.push_back({{Begin, Reached}, ""});
    } else if (InDirective) {
      Directives.back().At.End = Reached;
      if (Directives.back().Name.empty())
        Directives.back().Name = Text;
    } else if (Next.is(tok::comment)) {
      Comments.push_back({Begin, Reached});
    } else {
      Words.push_back({Next.getKind(), {Begin, Reached}, Text});
    }
  }
}

template <typename Item>
static ArrayRef<Item> itemsIn(const std::vector<Item> &Sorted, Span Within) {
  auto StartingAt = [&](unsigned Offset) {
    return Sorted.data() + (llvm::partition_point(Sorted,
                                                  [&](const Item &Each) {
                                                    return Each.At.Begin <
                                                           Offset;
                                                  }) -
                            Sorted.begin());
  };
  return {StartingAt(Within.Begin),
          StartingAt(std::max(Within.Begin, Within.End))};
}

ArrayRef<BodyText::Word> BodyText::wordsIn(Span Within) const {
  return itemsIn(Words, Within);
}

ArrayRef<BodyText::Unseen> BodyText::unseenIn(Span Within) const {
  return itemsIn(Unseens, Within);
}

bool BodyText::isQualified(size_t Index) const {
  return Index > 0 &&
         llvm::is_contained({tok::period, tok::arrow, tok::coloncolon},
                            Words[Index - 1].Kind);
}

bool BodyText::isStringified(SourceLocation Where) const {
  unsigned Offset = extentOf(Where).Begin;
  return Where.isMacroID() && llvm::any_of(Stringified, [&](Span Use) {
           return Use.contains(Offset);
         });
}

void BodyText::noteNames(const Stmt *S, llvm::DenseSet<unsigned> &Seen) {
  auto Note = [&](SourceLocation Where) {
    if (Where.isValid())
      Seen.insert(SM.getFileOffset(SM.getFileLoc(Where)));
  };
  auto Declare = [&](const ValueDecl *D, const Stmt *Scope) {
    Note(D->getLocation());
    Scopes.push_back({D,
                      {extentOf(D->getLocation()).Begin,
                       extentOf(Scope->getSourceRange()).End}});
  };
  if (const auto *Ref = dyn_cast<DeclRefExpr>(S)) {
    Note(Ref->getLocation());
  } else if (std::optional<MemberAccess> Access = memberAccess(S)) {
    Note(Access->Name.getLoc());
  } else if (const auto *Label = dyn_cast<LabelStmt>(S)) {
    Note(Label->getIdentLoc());
  } else if (const auto *Goto = dyn_cast<GotoStmt>(S)) {
    Note(Goto->getLabelLoc());
  } else if (const auto *Handler = dyn_cast<CXXCatchStmt>(S)) {
    if (Handler->getExceptionDecl())
      Declare(Handler->getExceptionDecl(), S);
  } else if (const auto *Lambda = dyn_cast<LambdaExpr>(S)) {
    for (const ParmVarDecl *Parameter : Lambda->getCallOperator()->parameters())
      Declare(Parameter, S);
    for (const LambdaCapture &Capture : Lambda->explicit_captures())
      Note(Capture.getLocation());
  } else if (const auto *Declaration = dyn_cast<DeclStmt>(S)) {
    const Stmt *Scope = F.parent(S);
    while (isa<LabelStmt, SwitchCase>(Scope))
      Scope = F.parent(Scope);
    for (const Decl *D : Declaration->decls()) {
      if (const auto *Parts = dyn_cast<DecompositionDecl>(D))
        for (const BindingDecl *Binding : Parts->bindings())
          Declare(Binding, Scope);
      else if (const auto *Var = dyn_cast<VarDecl>(D))
        Declare(Var, Scope);
      else if (const auto *Record = dyn_cast<RecordDecl>(D))
        for (const Word &Each : wordsIn(extentOf(Record->getBraceRange())))
          Seen.insert(Each.At.Begin);
    }
  } else if (isa<StringLiteral>(S) &&
             SM.isWrittenInScratchSpace(SM.getSpellingLoc(S->getBeginLoc()))) {
    Stringified.push_back(extentOf(S->getSourceRange()));
  }
}

void BodyText::findUnseen() {
  llvm::DenseSet<unsigned> Seen;
  for (const ParmVarDecl *Parameter : F.decl()->parameters())
    Scopes.emplace_back(Parameter, extentOf(F.body()->getSourceRange()));
  walk(F.body(), [&](const Stmt *S) {
    noteNames(S, Seen);
    StatementStarts.insert(extentOf(S->getBeginLoc()).Begin);
    return true;
  });
  llvm::StringMap<SmallVector<std::pair<const ValueDecl *, Span>, 1>> ByName;
  for (const auto &Scope : Scopes)
    ByName[nameOf(Scope.first)].push_back(Scope);
  for (auto [Index, Each] : llvm::enumerate(Words)) {
    auto Named = ByName.find(Each.Text);
    if (Named == ByName.end() || Seen.contains(Each.At.Begin) ||
        isQualified(Index) ||
        llvm::is_contained({"struct", "union", "enum"}, Words[Index - 1].Text))
      continue;
    for (auto [D, Scope] : llvm::reverse(Named->second))
      if (Scope.contains(Each.At.Begin)) {
        Unseens.push_back({Each.At, D,
                           Index > 1 && Words[Index - 2].Text == "decltype" &&
                               Words[Index + 1].Kind == tok::r_paren});
        break;
      }
  }
}

bool BodyText::isInactive(Span Section) const {
  auto First = StatementStarts.lower_bound(Section.Begin);
  return First == StatementStarts.end() || *First >= Section.End;
}

/// `Type name`, `Type *name` or `Type<...> name`, at the start of \p Words.
static bool looksLikeDeclaration(ArrayRef<BodyText::Word> Words) {
  if (Words.empty() || Words[0].Kind != tok::raw_identifier ||
      llvm::is_contained({"else", "delete", "throw", "do", "case", "using"},
                         Words[0].Text))
    return false;
  ArrayRef<BodyText::Word> Head = Words.take_until([](const BodyText::Word &W) {
    return llvm::is_contained(
        {tok::equal, tok::semi, tok::l_paren, tok::l_brace, tok::l_square},
        W.Kind);
  });
  return Head.size() > 1 && Head.back().Kind == tok::raw_identifier &&
         llvm::is_contained(
             {tok::raw_identifier, tok::star, tok::amp, tok::greater},
             Head[Head.size() - 2].Kind) &&
         llvm::none_of(Head, [](const BodyText::Word &W) {
           return W.Kind == tok::lessless;
         });
}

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

void BodyText::checkSection(Span Section, bool AllowsReturns,
                            Verdict &Outcome) const {
  ArrayRef<Word> Code = wordsIn(Section);
  AllowsReturns &= hasOnlyPlainReturns(Code);
  bool CallFollows = llvm::any_of(F.sites(), [&](const CallSite &Site) {
    return extentOf(Site.Call->getSourceRange()).Begin > Section.End;
  });
  int Depth = 0;
  for (auto [Index, Each] : llvm::enumerate(Code)) {
    auto Refuse = [&](const Twine &What) {
      Outcome.refuse(locationOf(Each.At.Begin),
                     "an inactive #if branch has " + What +
                         ", which the rewrite would get wrong",
                     "move that code into a function of its own");
    };
    if (llvm::is_contained({"goto", "break", "continue", "case"}, Each.Text) ||
        (Each.Text == "return" && !AllowsReturns))
      Refuse("a '" + Each.Text + "'");
    if (llvm::any_of(F.sites(), [&](const CallSite &Site) {
          return nameOf(Site.Callee->decl()) == Each.Text;
        }))
      Refuse("a recursive call");
    bool Starts = Index == 0 || Code[Index - 1].Kind == tok::semi;
    if (Depth == 0 && Starts && CallFollows &&
        looksLikeDeclaration(Code.drop_front(Index)))
      Refuse("a declaration");
    Depth += llvm::is_contained({tok::l_brace, tok::l_paren}, Each.Kind);
    Depth -= llvm::is_contained({tok::r_brace, tok::r_paren}, Each.Kind);
  }
}

std::vector<Span> BodyText::inactiveSections() const {
  std::vector<Span> Sections;
  int Depth = 0;
  for (size_t I = 0; I + 1 < Directives.size(); ++I) {
    Depth += Directives[I].Name.starts_with("if");
    Depth -= Directives[I].Name == "endif";
    Span Section{Directives[I].At.End, Directives[I + 1].At.Begin};
    bool Never = Buffer.slice(Directives[I].At.Begin, Directives[I].At.End)
                     .ends_with("if 0");
    if (Depth > 0 && !Never && isInactive(Section))
      Sections.push_back(Section);
  }
  return Sections;
}

void BodyText::checkInactiveCode(bool AllowsReturns, Verdict &Outcome) const {
  for (Span Section : inactiveSections())
    checkSection(Section, AllowsReturns, Outcome);
}

std::vector<Span> BodyText::inactiveResults() const {
  std::vector<Span> Results;
  for (Span Section : inactiveSections())
    for (ArrayRef<Word> Rest = wordsIn(Section); !Rest.empty();
         Rest = Rest.drop_front()) {
      if (Rest[0].Text != "return")
        continue;
      ArrayRef<Word> Given = Rest.drop_front().take_until(
          [](const Word &W) { return W.Kind == tok::semi; });
      if (!Given.empty())
        Results.push_back({Given.front().At.Begin, Given.back().At.End});
    }
  return Results;
}

} // namespace clang::unrecurse
