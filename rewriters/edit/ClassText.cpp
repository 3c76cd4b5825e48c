#include "rewriters/edit/ClassText.h"
#include "rewriters/text/Naming.h"

namespace clang::unrecurse {

Braces::Braces(RewriteContext &RC, SourceLocation Start, SourceRange Pair)
    : RC(RC), File(RC.sources().getFileID(Pair.getBegin())),
      Text(RC.sources().getBufferData(File)), Open(offsetOf(Pair.getBegin())),
      Close(offsetOf(Pair.getEnd())),
      Style(RC.TU.layoutOf(File).within(Text, offsetOf(Start), Open, Close)) {}

unsigned Braces::offsetOf(SourceLocation Where) const {
  return RC.sources().getFileOffset(RC.sources().getExpansionLoc(Where));
}

void Braces::replace(unsigned Begin, unsigned End, std::string New) const {
  RC.replace(RC.sources().getComposedLoc(File, Begin), End - Begin,
             std::move(New));
}

std::vector<Token> Braces::tokens(unsigned Begin, unsigned End) const {
  Lexer Raw(RC.sources().getLocForStartOfFile(File), RC.language(),
            Text.begin(), Text.begin() + Begin, Text.end());
  Raw.SetCommentRetentionState(true);
  std::vector<Token> Found;
  for (Token Next;;) {
    Raw.LexFromRawLexer(Next);
    if (Next.is(tok::eof) || offsetOf(Next.getLocation()) >= End)
      return Found;
    Found.push_back(Next);
  }
}

std::string Braces::commentsIn(unsigned Begin, unsigned End) const {
  std::string Lines;
  for (const Token &Each : tokens(Begin, End)) {
    if (Each.isNot(tok::comment))
      continue;
    unsigned At = offsetOf(Each.getLocation());
    std::string Comment = Text.substr(At, Each.getLength()).rtrim().str();
    llvm::replace(Comment, '\n', FixedLineFeed);
    Lines += Comment + "\n";
  }
  return Lines;
}

unsigned Braces::endOfStatement(SourceLocation Where, unsigned Limit) const {
  for (const Token &Each : tokens(offsetOf(Where), Limit))
    if (Each.isOneOf(tok::semi, tok::r_brace))
      return offsetOf(Each.getEndLoc());
  return Limit;
}

void Braces::checkForConditions(bool AtAnyDepth) const {
  int Depth = 0;
  bool InDirective = false;
  for (const Token &Each : tokens(Open + 1, Close)) {
    Depth += Each.is(tok::l_brace) - Each.is(tok::r_brace);
    if ((AtAnyDepth || Depth == 0) && InDirective &&
        Each.is(tok::raw_identifier) &&
        Each.getRawIdentifier().starts_with("if"))
      RC.Outcome.refuse(Each.getLocation(),
                        "another configuration may have other members or "
                        "statements here, and need another rewrite",
                        "move the #if elsewhere");
    InDirective = Each.is(tok::hash);
  }
}

Braces bracesOf(const CXXRecordDecl *Class, RewriteContext &RC) {
  Braces Pair(RC, Class->getBeginLoc(), Class->getBraceRange());
  Pair.Style.Unit = RC.TU.layoutOf(Pair.File).Unit;
  for (const FieldDecl *Field : Class->fields()) {
    unsigned At = Pair.offsetOf(Field->getBeginLoc());
    StringRef Inner = indentationAt(Pair.Text, At);
    if (startsLine(Pair.Text, At) && Inner.consume_front(Pair.Style.Base) &&
        !Inner.empty())
      Pair.Style.Unit = Inner;
  }
  Pair.Style.FunctionBraceOnOwnLine |= Pair.Style.BraceOnOwnLine;
  return Pair;
}

static bool usesName(const FunctionDecl *F, StringRef Name) {
  auto HasName = [&](const Decl *D) {
    return nameOf(dyn_cast<NamedDecl>(D)) == Name;
  };
  return llvm::any_of(F->parameters(), HasName) ||
         findNode(F->getBody(), [&](const Stmt *S) {
           if (const auto *Declaration = dyn_cast<DeclStmt>(S))
             return llvm::any_of(Declaration->decls(), HasName);
           const auto *Ref = dyn_cast<DeclRefExpr>(S);
           return Ref && HasName(Ref->getDecl());
         });
}

bool anyOfClassAndBases(const CXXRecordDecl *Class,
                        llvm::function_ref<bool(const CXXRecordDecl *)> Test) {
  bool Found = Test(Class);
  if (Class->hasDefinition())
    Class->forallBases([&](const CXXRecordDecl *Base) {
      Found |= Test(Base);
      return true;
    });
  return Found;
}

/// Only what precedes the end of the class counts, so that every file that
/// includes it arrives at the same name.
static bool isDeclaredAround(const CXXRecordDecl *Class, IdentifierInfo *Id) {
  const SourceManager &SM = Class->getASTContext().getSourceManager();
  for (const DeclContext *Scope = Class; Scope; Scope = Scope->getParent()) {
    if (Scope->isTransparentContext() || Scope->isFunctionOrMethod())
      continue;
    for (const NamedDecl *D : Scope->lookup(Id))
      if (Scope->isRecord() ||
          (!isa<FunctionDecl, NamespaceDecl>(D) &&
           SM.isBeforeInTranslationUnit(D->getLocation(), Class->getEndLoc())))
        return true;
  }
  auto Declares = [&](const CXXRecordDecl *C) {
    return !C->lookup(Id).empty();
  };
  if (anyOfClassAndBases(Class, Declares))
    return true;
  const TemplateParameterList *Parameters = Class->getDescribedTemplateParams();
  return Parameters && llvm::any_of(*Parameters, [&](const NamedDecl *Each) {
           return Each->getIdentifier() == Id;
         });
}

std::string freshName(StringRef Hint, const CXXRecordDecl *Class,
                      const FunctionDecl *Member, RewriteContext &RC) {
  return firstFreeName(Hint, [&](StringRef Name) {
    IdentifierInfo *Id = RC.TU.PP.getIdentifierInfo(Name);
    return !Id->hadMacroDefinition() && !isDeclaredAround(Class, Id) &&
           !(Member && usesName(Member, Name));
  });
}

} // namespace clang::unrecurse
