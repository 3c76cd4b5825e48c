// Expands single macro uses in the source, where one hides something that must
// be rewritten.
#include "rewriters/prepare/Prepare.h"
#include "rewriters/result/Positions.h"
#include "rewriters/text/Tokens.h"
#include "clang/Basic/Builtins.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

namespace clang::unrecurse {

void expandMacrosAroundCalls(const Function &F, RewriteContext &RC) {
  const SourceManager &SM = RC.sources();
  for (const CallSite &Site : F.sites()) {
    bool Hinted = false;
    for (const Stmt *S = F.parent(Site.Call); S; S = F.parent(S)) {
      if (const auto *Call = dyn_cast<CallExpr>(S))
        Hinted |= Call->getBuiltinCallee() == Builtin::BI__builtin_expect;
      if (!isa<Expr, DeclStmt, SwitchCase>(S) && S->getBeginLoc().isMacroID())
        RC.expand(S->getBeginLoc());
    }
    if (SourceLocation End = Site.Call->getEndLoc();
        SM.isMacroArgExpansion(End) && !Hinted)
      RC.expand(SM.getExpansionLoc(End));
  }
}

namespace {

/// One use of a macro, read from the file.
struct MacroUse {
  SmallVector<std::string, 4> Arguments;
  unsigned Length = 0;
  bool SemicolonFollows = false;
  unsigned LengthWithSemicolon = 0;
};

} // namespace

static MacroUse readUse(SourceLocation Name, const MacroInfo &Macro,
                        const RewriteContext &RC) {
  const SourceManager &SM = RC.sources();
  auto [File, Start] = SM.getDecomposedLoc(Name);
  StringRef Text = SM.getBufferData(File);
  Lexer Raw(SM.getLocForStartOfFile(File), RC.language(), Text.begin(),
            Text.begin() + Start, Text.end());
  Token Next;
  auto Advance = [&] {
    Raw.LexFromRawLexer(Next);
    return SM.getFileOffset(Next.getLocation());
  };
  MacroUse Use;
  unsigned End = Advance() + Next.getLength();
  unsigned ArgumentStart = 0;
  for (int Depth = 0; Macro.isFunctionLike() && Next.isNot(tok::eof);) {
    unsigned At = Advance();
    End = At + Next.getLength();
    Depth += Next.is(tok::l_paren) - Next.is(tok::r_paren);
    bool Separates = Depth == 1 && Next.is(tok::comma) &&
                     Use.Arguments.size() + 1 < Macro.getNumParams();
    if (ArgumentStart && (Separates || Depth == 0)) {
      StringRef Argument = Text.slice(ArgumentStart, At).trim();
      bool EndsInComment = Argument.contains('\n')
                               ? Argument.rsplit('\n').second.contains("//")
                               : Argument.contains(" //");
      Use.Arguments.push_back(Argument.str() + (EndsInComment ? "\n" : ""));
    }
    if (Separates || !ArgumentStart)
      ArgumentStart = End;
    if (Depth == 0)
      break;
  }
  Use.Arguments.resize(Macro.getNumParams());
  Use.Length = End - Start;
  Use.LengthWithSemicolon = Advance() + 1 - Start;
  Use.SemicolonFollows = Next.is(tok::semi);
  return Use;
}

static std::string stringified(StringRef Argument) {
  SmallVector<StringRef, 8> Words;
  if (Argument.contains('"'))
    Words.push_back(Argument);
  else
    llvm::SplitString(Argument, Words);
  return "\"" + Lexer::Stringify(llvm::join(Words, " ")) + "\"";
}

static std::string substitute(ArrayRef<Token> Tokens, const MacroInfo &Macro,
                              const MacroUse &Use, Preprocessor &PP) {
  std::string Text;
  const Token *Previous = nullptr;
  for (const Token &Each : Tokens) {
    int Index = Macro.getParameterNum(Each.getIdentifierInfo());
    bool Pasted = Previous && Previous->is(tok::hashhash);
    bool Quoted = Previous && Previous->is(tok::hash);
    Previous = &Each;
    if (Each.is(tok::hashhash))
      continue;
    if (Each.hasLeadingSpace() && !Text.empty() && !Pasted && !Quoted)
      Text += ' ';
    if (Index >= 0 && Pasted && Use.Arguments[Index].empty() &&
        StringRef(Text).ends_with(","))
      Text.pop_back();
    if (Index >= 0)
      Text += Quoted ? stringified(Use.Arguments[Index]) : Use.Arguments[Index];
    else if (Each.isNot(tok::hash))
      Text += PP.getSpelling(Each);
  }
  return Text;
}

/// The braces of `do { ... } while (0)`, where the loop serves no purpose.
static ArrayRef<Token> withoutWrapper(ArrayRef<Token> Tokens,
                                      Preprocessor &PP) {
  if (Tokens.size() < 7 || Tokens[0].isNot(tok::kw_do) ||
      Tokens[1].isNot(tok::l_brace) ||
      Tokens.take_back(4)[0].isNot(tok::kw_while) ||
      !llvm::is_contained({"0", "false"},
                          PP.getSpelling(Tokens.take_back(2)[0])))
    return {};
  ArrayRef<Token> Block = Tokens.drop_front().drop_back(4);
  bool Jumps = llvm::any_of(Block, [](const Token &Each) {
    return Each.isOneOf(tok::kw_break, tok::kw_continue, tok::kw_do) ||
           (Each.is(tok::identifier) &&
            Each.getIdentifierInfo()->hadMacroDefinition() &&
            Each.getIdentifierInfo()->getName() != "NULL");
  });
  return Jumps ? ArrayRef<Token>() : Block;
}

/// No configuration can have the use without this very definition if no other
/// directive stands between them.
static bool directlyPrecedes(const MacroInfo &Macro, SourceLocation Use,
                             const SourceManager &SM) {
  auto [File, End] = SM.getDecomposedLoc(Macro.getDefinitionEndLoc());
  StringRef Between = SM.getBufferData(File).slice(End, SM.getFileOffset(Use));
  return SM.getFileID(Use) == File && !Between.contains('#');
}

/// Whether another configuration could define the macro differently.
static bool mayVary(StringRef Name, const MacroInfo &Macro,
                    const SourceManager &SM) {
  FileID File = SM.getFileID(Macro.getDefinitionLoc());
  if (!SM.getFileEntryRefForID(File))
    return true;
  llvm::Regex Directive(
      ("^[ \t]*#[ \t]*(define|ifndef)[ \t]+" + Name + "[^A-Za-z0-9_]").str(),
      llvm::Regex::Newline);
  unsigned Count = 0;
  for (StringRef Line : llvm::split(SM.getBufferData(File), '\n'))
    Count += Line.contains(Name) && Directive.match(Line.str() + " ");
  return Count > 1;
}

/// Whether a conditional that does not hold \p Use as well chooses the
/// definition or its header, or lets the command line supply another.
static bool isChosenByConditional(StringRef Name, const MacroInfo &Macro,
                                  SourceLocation Use, Preprocessing &Files) {
  const SourceManager &SM = Files.PP.getSourceManager();
  for (SourceLocation Where = Macro.getDefinitionLoc(); Where.isValid();
       Where = SM.getIncludeLoc(SM.getFileID(Where))) {
    auto [File, Offset] = SM.getDecomposedLoc(Where);
    for (const Conditional &Each : Files.outlineOf(File).Conditionals) {
      if (!Each.At.contains(Offset) ||
          (SM.getFileID(Use) == File &&
           Each.At.contains(SM.getFileOffset(Use))))
        continue;
      StringRef Test =
          SM.getBufferData(File).slice(Each.At.Begin, Each.Branches[0].Begin);
      if (Each.Branches.size() > 1 ||
          hasIdentifier(Test, [&](StringRef Word) { return Word == Name; }))
        return true;
    }
  }
  return false;
}

static bool containsMacro(StringRef Text, SourceLocation Where,
                          Preprocessor &PP) {
  return llvm::any_of(wordsIn(Text), [&](StringRef Word) {
    return macroAt(PP.getIdentifierInfo(Word), Where, PP);
  });
}

static bool stringifiesOrPastes(const Token &Each) {
  return Each.isOneOf(tok::hash, tok::hashhash);
}

/// Whether \p Name is a macro that may stringify or paste its arguments. The
/// message of a failed `assert` does not count.
static bool takesLiterally(const Token &Name, SourceLocation Where,
                           Preprocessor &PP,
                           llvm::SmallPtrSetImpl<const MacroInfo *> &Seen) {
  const IdentifierInfo *Id = Name.getIdentifierInfo();
  const MacroInfo *Macro = macroAt(Id, Where, PP);
  return Macro && !Id->isStr("assert") && Seen.insert(Macro).second &&
         llvm::any_of(Macro->tokens(), [&](const Token &Each) {
           return stringifiesOrPastes(Each) ||
                  takesLiterally(Each, Where, PP, Seen);
         });
}

/// Whether expanding \p Use would step `__COUNTER__` more often than now.
static bool repeatsCounter(const MacroInfo &Macro, const MacroUse &Use,
                           SourceLocation Where, Preprocessor &PP) {
  llvm::SmallDenseSet<int> Seen;
  return llvm::any_of(Macro.tokens(), [&](const Token &Each) {
    int Index = Macro.getParameterNum(Each.getIdentifierInfo());
    return Index >= 0 && !Seen.insert(Index).second &&
           wordsBehind(Use.Arguments[Index], Where, PP).contains("__COUNTER__");
  });
}

/// An argument is expanded before it reaches an inner macro, but not once the
/// outer one is written out. With `#` or `##`, the inner one can tell.
static bool needsPrescan(const MacroInfo &Macro, const MacroUse &Use,
                         SourceLocation Where, Preprocessor &PP) {
  int Depth = 0;
  std::optional<int> LiteralAbove;
  for (const Token &Each : Macro.tokens()) {
    Depth += Each.is(tok::l_paren) - Each.is(tok::r_paren);
    if (Each.is(tok::r_paren) && LiteralAbove >= Depth)
      LiteralAbove.reset();
    int Index = Macro.getParameterNum(Each.getIdentifierInfo());
    if (Index >= 0 && LiteralAbove &&
        containsMacro(Use.Arguments[Index], Where, PP))
      return true;
    llvm::SmallPtrSet<const MacroInfo *, 8> Seen;
    if (!LiteralAbove && takesLiterally(Each, Where, PP, Seen))
      LiteralAbove = Depth;
  }
  return false;
}

static std::optional<Edit> expansionOf(SourceLocation Where,
                                       RewriteContext &RC) {
  const SourceManager &SM = RC.sources();
  Preprocessor &PP = RC.TU.PP;
  StringRef Name = RC.textOf(Where);
  const MacroInfo *Macro = macroAt(PP.getIdentifierInfo(Name), Where, PP);
  if (!Macro) {
    RC.Outcome.refuse(Where, "a macro uses this text in more than one way");
    return std::nullopt;
  }
  bool Unusual = llvm::any_of(Macro->tokens(), [&](const Token &Each) {
    const IdentifierInfo *Id = Each.getIdentifierInfo();
    return Id && (Id->getName() == Name || Id->getName() == "__VA_OPT__");
  });
  auto Refuse = [&](StringRef Why) {
    RC.Outcome.refuse(
        Where, "the macro '" + Name + "' would have to be expanded, and " + Why,
        "keep recursive calls and returns out of it");
    return std::nullopt;
  };
  Preprocessing &Files = RC.TU.TheUnit.Configs.Files;
  if (SM.isInSystemHeader(Macro->getDefinitionLoc()) || Unusual ||
      ((mayVary(Name, *Macro, SM) ||
        isChosenByConditional(Name, *Macro, Where, Files)) &&
       !directlyPrecedes(*Macro, Where, SM)))
    return Refuse("may mean something else in another configuration");
  MacroUse Use = readUse(Where, *Macro, RC);
  if (needsPrescan(*Macro, Use, Where, PP) &&
      llvm::none_of(Macro->tokens(), stringifiesOrPastes))
    llvm::replace(Use.Arguments, std::string("__LINE__"),
                  std::to_string(SM.getPresumedLineNumber(Where)));
  if (needsPrescan(*Macro, Use, Where, PP) ||
      repeatsCounter(*Macro, Use, Where, PP))
    return Refuse("hands a macro to one that quotes or pastes it");
  ArrayRef<Token> Block = Use.SemicolonFollows
                              ? withoutWrapper(Macro->tokens(), PP)
                              : ArrayRef<Token>();
  if (Block.empty())
    return RC.editAt(Where, Use.Length,
                     substitute(Macro->tokens(), *Macro, Use, PP));
  return RC.editAt(Where, Use.LengthWithSemicolon,
                   substitute(Block, *Macro, Use, PP));
}

void prepareMacros(RewriteContext &RC) {
  assert(!RC.Macros.empty() && "there is a macro use to expand");
  std::vector<Edit> Edits;
  std::vector<Remark> Notes;
  for (SourceLocation Where : RC.Macros) {
    Position At = positionOf(Where, RC.sources());
    if (!Edits.empty() && Edits.back().File == At.File &&
        At.Offset < Edits.back().Offset + Edits.back().Length)
      continue;
    std::optional<Edit> Expansion = expansionOf(Where, RC);
    if (!Expansion)
      return;
    Edits.push_back(std::move(*Expansion));
    Notes.push_back({At, "this use of a macro is expanded"});
  }
  RC.Outcome.refuse(*RC.Macros.begin(),
                    "a macro hides a part of what must be rewritten");
  RC.Preparation = std::move(Edits);
  llvm::append_range(RC.Notes, Notes);
}

} // namespace clang::unrecurse
