// Lexes a function's body, and matches its tokens against the AST.
#include "matchers/function/BodyText.h"
#include "matchers/preprocessor/MacroVariants.h"
#include "clang/Lex/Lexer.h"

namespace clang::unrecurse {

BodyText::BodyText(const Function &F)
    : F(F), SM(F.context().getSourceManager()),
      File(SM.getFileID(F.body()->getLBracLoc())),
      Buffer(SM.getBufferData(File)) {
  lex(extentOf(F.body()->getSourceRange()));
  addEmptyMacros();
  findUnseen();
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
  // In a for's init-statement, Clang's range of an alias is one token too long.
  const auto *Declaration = dyn_cast<DeclStmt>(S);
  if (Declaration && isa<TypeAliasDecl>(*Declaration->decl_begin()))
    return Declaration->getSingleDecl()->getSourceRange();
  return S->getSourceRange();
}

Span BodyText::extentOf(const Stmt *S) const {
  Span Whole = extentOf(rangeOf(S));
  // Where `LOG(x)` expands to nothing, the AST has only the semicolon after it.
  if (ArrayRef<Word> Before = wordsIn({0, Whole.Begin});
      isa<NullStmt>(S) && !Before.empty())
    for (const UnseenCode &Each : F.variants().Unseen)
      if (Each.IsStatement && Each.At.End == Before.back().At.End)
        Whole.Begin = Each.At.Begin;
  ArrayRef<Word> After = wordsIn({Whole.End, ~0U});
  bool OpenDeclaration =
      isa<DeclStmt>(S) && Whole.End > 0 && Buffer[Whole.End - 1] != ';';
  if ((needsSemicolon(S) || OpenDeclaration) && !After.empty() &&
      After[0].Kind == tok::semi)
    Whole.End = After[0].At.End;
  return Whole;
}

Span BodyText::withDirectives(const Stmt *First, const Stmt *Last) const {
  assert(F.parent(First) && F.parent(Last) && "must be inside the body");
  Span Whole{extentOf(First).Begin, extentOf(Last).End};
  // Only directives and inactive text lie between two adjacent statements.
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

bool BodyText::isQualified(size_t Index) const {
  assert(Index < Words.size() && "must be an index into words()");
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

/// Adds the offsets of the names that \p S accounts for to \p Seen, and records
/// the scopes of the variables that it declares.
void BodyText::noteNames(const Stmt *S, llvm::DenseSet<unsigned> &Seen) {
  auto Note = [&](SourceLocation Where) {
    if (Where.isValid())
      Seen.insert(SM.getFileOffset(SM.getFileLoc(Where)));
  };
  auto Declare = [&](const ValueDecl *D, const Stmt *Scope) {
    Note(D->getLocation());
    Scopes[nameOf(D)].push_back({D,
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

/// Treats macro uses that have no place in the AST as directives.
void BodyText::addEmptyMacros() {
  auto IsEmptyMacro = [&](const UnseenCode &Code) {
    SourceLocation Where = SM.getComposedLoc(F.variants().File, Code.At.Begin);
    MacroVariants Use = variantsAt(Where, F.unit().Configs.Files);
    return Use.Length && Use.IsEmpty;
  };
  for (const UnseenCode &Each : F.variants().Unseen)
    if (ArrayRef<Word> After = wordsIn({Each.At.End, ~0U});
        Each.IsStatement
            ? !After.empty() && After[0].Kind != tok::semi
            : Each.Is == UnseenCode::Kind::Macro && IsEmptyMacro(Each))
      Directives.push_back({Each.At, ""});
  llvm::sort(Directives, [](const Directive &A, const Directive &B) {
    return A.At.Begin < B.At.Begin;
  });
}

const ValueDecl *BodyText::localAt(StringRef Name, unsigned Offset) const {
  if (auto Named = Scopes.find(Name); Named != Scopes.end())
    for (auto [D, Scope] : llvm::reverse(Named->second))
      if (Scope.contains(Offset))
        return D;
  return nullptr;
}

/// The non-static member of \p Class or its bases that \p Name names, or null.
static const ValueDecl *instanceMember(const CXXRecordDecl *Class,
                                       StringRef Name) {
  if (!Class || !(Class = Class->getDefinition()))
    return nullptr;
  for (const NamedDecl *D :
       Class->lookup(&Class->getASTContext().Idents.get(Name)))
    if (D->getUnderlyingDecl()->isCXXInstanceMember())
      return D->getAsFunction() ? D->getAsFunction()
                                : dyn_cast<ValueDecl>(D->getUnderlyingDecl());
  for (const CXXBaseSpecifier &Base : Class->bases())
    if (const ValueDecl *Found =
            instanceMember(Base.getType()->getAsCXXRecordDecl(), Name))
      return Found;
  return nullptr;
}

/// Adds the members that \p Code names, and the locals that its macros name.
void BodyText::addUnseenNames(const UnseenCode &Code,
                              const llvm::DenseSet<unsigned> &Seen) {
  auto Add = [&](StringRef Name, Span At, bool IsHidden) {
    const auto *Class = dyn_cast<CXXRecordDecl>(F.decl()->getParent());
    if (const ValueDecl *Local = localAt(Name, At.Begin)) {
      if (IsHidden)
        UnseenNames.push_back({At, Local, false, true});
    } else if (const ValueDecl *Member = instanceMember(Class, Name);
               Member || Name == "this") {
      UnseenNames.push_back({At, Member, false, IsHidden});
    } else if (F.unit().Configs.mayBeMember(Name, Class)) {
      // The member may be static, so a rewrite cannot put an object before it.
      UnseenNames.push_back({At, nullptr, false, true});
    }
  };
  for (const Word &Each : wordsIn(Code.At))
    if (Code.Names.contains(Each.Text) && !Seen.contains(Each.At.Begin) &&
        !isQualified(&Each - Words.data()))
      Add(Each.Text, Each.At, false);
  for (const auto &Name : Code.NamesInMacros)
    Add(Name.getKey(), Code.At, true);
}

void BodyText::findUnseen() {
  llvm::DenseSet<unsigned> Seen;
  for (const ParmVarDecl *Parameter : F.decl()->parameters())
    Scopes[nameOf(Parameter)].emplace_back(
        Parameter, extentOf(F.body()->getSourceRange()));
  forEachNode(F.body(), [&](const Stmt *S) {
    noteNames(S, Seen);
    StatementStarts.insert(isa<NullStmt>(S) ? extentOf(S).Begin
                                            : extentOf(S->getBeginLoc()).Begin);
  });
  for (auto [Index, Each] : llvm::enumerate(Words)) {
    if (Seen.contains(Each.At.Begin) || isQualified(Index))
      continue;
    const ValueDecl *Local = localAt(Each.Text, Each.At.Begin);
    if (Local &&
        !llvm::is_contained({"struct", "union", "enum"}, Words[Index - 1].Text))
      UnseenNames.push_back({Each.At, Local,
                             Index > 1 && Words[Index - 2].Text == "decltype" &&
                                 Words[Index + 1].Kind == tok::r_paren});
  }
  for (const UnseenCode &Each : F.variants().Unseen)
    addUnseenNames(Each, Seen);
  // A stringified name cannot be edited, just like one in a macro's body.
  for (Span Use : F.variants().Quoted) {
    UnseenCode Quoted{UnseenCode::Kind::Macro, Use};
    for (const Word &Each : wordsIn(Use).drop_front())
      if (Each.Kind == tok::raw_identifier &&
          !isQualified(&Each - Words.data()))
        Quoted.NamesInMacros.insert(Each.Text);
    addUnseenNames(Quoted, Seen);
  }
  llvm::sort(UnseenNames, [](const Unseen &A, const Unseen &B) {
    return A.At.Begin < B.At.Begin;
  });
}

bool BodyText::isOptional(SourceLocation Where) const {
  unsigned Offset = extentOf(Where).Begin;
  return llvm::any_of(F.variants().Optional,
                      [&](Span Each) { return Each.contains(Offset); });
}

bool BodyText::mayDeclareIn(Span Text) const {
  return llvm::any_of(itemsIn(F.variants().Unseen, Text),
                      std::mem_fn(&UnseenCode::Declares));
}

} // namespace clang::unrecurse
