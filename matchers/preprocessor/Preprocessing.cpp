// Builds the outline of a file with Clang's raw lexer.
#include "matchers/preprocessor/Preprocessing.h"
#include "clang/Lex/Lexer.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

/// \p Text must be followed by a null character.
static void
lexRaw(StringRef Text, const LangOptions &Language,
       llvm::function_ref<void(const RawToken &, bool StartsLine)> Visit) {
  Lexer Raw(SourceLocation(), Language, Text.begin(), Text.begin(), Text.end());
  for (Token Next;;) {
    Raw.LexFromRawLexer(Next);
    if (Next.is(tok::eof))
      return;
    unsigned End = Raw.getCurrentBufferOffset();
    unsigned Begin = End - Next.getLength();
    Visit({Next.getKind(), {Begin, End}, Text.slice(Begin, End)},
          Next.isAtStartOfLine());
  }
}

bool hasIdentifier(StringRef Text, llvm::function_ref<bool(StringRef)> Test) {
  LangOptions Language;
  Language.LineComment = true;
  bool Found = false;
  lexRaw(Text.str(), Language, [&](const RawToken &Each, bool) {
    Found |= Each.Kind == tok::raw_identifier && Test(Each.Text);
  });
  return Found;
}

/// Parses a `#define` from its \p Tokens, which begin with the macro's name.
static MacroDefinitionText parseDefinition(ArrayRef<RawToken> Tokens) {
  RawToken Name = Tokens.consume_front();
  MacroDefinitionText Macro{Name.At.Begin};
  Macro.IsFunctionLike = !Tokens.empty() && Tokens[0].Kind == tok::l_paren &&
                         Tokens[0].At.Begin == Name.At.End;
  tok::TokenKind Previous = tok::unknown;
  while (Macro.IsFunctionLike && !Tokens.empty() && Previous != tok::r_paren) {
    RawToken Next = Tokens.consume_front();
    if (Next.Kind == tok::raw_identifier)
      Macro.Parameters.push_back(Next.Text);
    else if (Next.Kind == tok::ellipsis && Previous != tok::raw_identifier)
      Macro.Parameters.push_back("__VA_ARGS__");
    Previous = Next.Kind;
  }
  Macro.Body = Tokens;
  return Macro;
}

namespace {

class OutlineBuilder {
public:
  FileOutline build(StringRef Text, const LangOptions &Language) {
    lexRaw(Text, Language, [&](const RawToken &Next, bool StartsLine) {
      if (StartsLine)
        finishDirective();
      if (!Directive.empty() || (StartsLine && Next.Kind == tok::hash))
        Directive.push_back(Next);
      else if (!InSupportCode)
        Outline.Tokens.push_back(Next);
    });
    finishDirective();
    llvm::sort(Outline.Conditionals,
               [](const Conditional &A, const Conditional &B) {
                 return A.At.Begin < B.At.Begin;
               });
    return std::move(Outline);
  }

private:
  struct OpenConditional {
    Conditional Text;
    /// The macro that it tests for being undefined, if that is all it does.
    StringRef Guard;
    bool IsConstant = false;
    bool DefinesGuard = false;
    bool StartsFile = false;
  };

  void finishDirective() {
    if (Directive.size() > 1)
      addDirective(Directive[1].Text, ArrayRef(Directive).drop_front(2),
                   {Directive.front().At.Begin, Directive.back().At.End});
    Directive.clear();
  }

  void addDirective(StringRef Name, ArrayRef<RawToken> Rest, Span At) {
    if (Name.starts_with("if"))
      open(Name, Rest, At);
    else if (Name.starts_with("el") && !Open.empty())
      nextBranch(Name, At);
    else if (Name == "endif" && !Open.empty())
      close(At);
    else if (Name == "pragma" && !Rest.empty())
      Outline.Pragmas.push_back({At, Rest});
    else if (Name.starts_with("include"))
      Outline.Includes.push_back({At, Rest});
    else if (Name == "define" && !Rest.empty())
      define(Rest);
  }

  static StringRef guardOf(StringRef Name, ArrayRef<RawToken> Rest) {
    if (Name == "ifndef" && Rest.size() == 1)
      return Rest[0].Text;
    bool IsNotDefined = Rest.size() > 2 && Rest[0].Kind == tok::exclaim &&
                        Rest[1].Text == "defined";
    return IsNotDefined && (Rest.size() == 3 || Rest.size() == 5)
               ? Rest[Rest.size() == 3 ? 2 : 3].Text
               : "";
  }

  void open(StringRef Name, ArrayRef<RawToken> Rest, Span At) {
    OpenConditional Added{{At, {{At.End, At.End}}}, guardOf(Name, Rest)};
    Added.IsConstant = Rest.size() == 1 && Name == "if" &&
                       Rest[0].Kind == tok::numeric_constant;
    Added.StartsFile = Open.empty() && Outline.Tokens.empty();
    InSupportCode += InSupportCode || isSupportGuard(Added.Guard);
    Open.push_back(std::move(Added));
  }

  static bool isSupportGuard(StringRef Guard) {
    return Guard.starts_with("UNRECURSE_") &&
           Guard.rtrim("0123456789").ends_with("_V");
  }

  void nextBranch(StringRef Name, Span At) {
    Open.back().IsConstant &= Name == "else";
    Open.back().Text.Branches.back().End = At.Begin;
    Open.back().Text.Branches.push_back({At.End, At.End});
  }

  void define(ArrayRef<RawToken> Tokens) {
    MacroDefinitionText Macro = parseDefinition(Tokens);
    if (!Open.empty() && Open.back().Guard == Tokens[0].Text)
      Open.back().DefinesGuard = !Macro.IsFunctionLike;
    Outline.Macros[Tokens[0].Text].push_back(std::move(Macro));
  }

  void close(Span At) {
    OpenConditional Closed = Open.pop_back_val();
    Closed.Text.Branches.back().End = At.Begin;
    Closed.Text.At.End = At.End;
    // `#ifndef X / #define X 1 / #endif` is a default, not an include guard.
    bool IsIncludeGuard =
        Closed.StartsFile && Closed.DefinesGuard &&
        Closed.Text.Branches.size() == 1 &&
        (!Outline.Tokens.empty() || countMacrosIn(Closed) > 1);
    if (!IsIncludeGuard && !Closed.IsConstant && !InSupportCode)
      Outline.Conditionals.push_back(std::move(Closed.Text));
    InSupportCode -= InSupportCode > 0;
  }

  size_t countMacrosIn(const OpenConditional &Closed) const {
    return llvm::count_if(Outline.Macros, [&](const auto &Each) {
      return Closed.Text.At.contains(Each.second.back().Offset);
    });
  }

  FileOutline Outline;
  std::vector<RawToken> Directive;
  SmallVector<OpenConditional, 4> Open;
  /// How many of the open conditionals belong to the support code.
  unsigned InSupportCode = 0;
};

} // namespace

Span spanOf(SourceRange Range, FileID File, const SourceManager &SM) {
  CharSourceRange Whole = SM.getExpansionRange(Range);
  if (Whole.isInvalid() || SM.getFileID(Whole.getBegin()) != File ||
      SM.getFileID(Whole.getEnd()) != File)
    return {};
  return {SM.getFileOffset(Whole.getBegin()),
          SM.getFileOffset(Whole.getEnd()) + 1};
}

FileOutline outlineOf(StringRef Text, const LangOptions &Language) {
  return OutlineBuilder().build(Text, Language);
}

Preprocessing::Preprocessing(Preprocessor &PP)
    : PP(PP), SM(PP.getSourceManager()) {}

const FileOutline &Preprocessing::outlineOf(FileID File) {
  auto [Entry, IsNew] = Outlines.try_emplace(File);
  if (IsNew)
    Entry->second =
        unrecurse::outlineOf(SM.getBufferData(File), PP.getLangOpts());
  return Entry->second;
}

const IdentifierInfo *Preprocessing::identifier(StringRef Name) const {
  auto Found = PP.getIdentifierTable().find(Name);
  return Found == PP.getIdentifierTable().end() ? nullptr : Found->second;
}

StringRef Preprocessing::paste(StringRef Left, StringRef Right) {
  return Pasted.insert((Left + Right).str()).first->getKey();
}

bool FileOutline::isConditional(unsigned Offset) const {
  return llvm::any_of(Conditionals, [&](const Conditional &Each) {
    return Each.At.contains(Offset);
  });
}

SmallVector<Span, 2> FileOutline::branchesBeside(unsigned Offset) const {
  SmallVector<Span, 2> Others;
  for (const Conditional &Each : Conditionals)
    for (Span Branch : Each.Branches)
      if (Each.At.contains(Offset) && !Branch.contains(Offset))
        Others.push_back(Branch);
  return Others;
}

std::vector<StringRef> Preprocessing::userTexts() const {
  std::vector<StringRef> Texts;
  for (unsigned I = 0; I < SM.local_sloc_entry_size(); ++I) {
    const SrcMgr::SLocEntry &Entry = SM.getLocalSLocEntry(I);
    if (Entry.isFile() && Entry.getFile().getContentCache().OrigEntry &&
        !SrcMgr::isSystem(Entry.getFile().getFileCharacteristic()))
      Texts.push_back(
          Entry.getFile().getContentCache().getBufferDataIfLoaded().value_or(
              ""));
  }
  return Texts;
}

bool Preprocessing::hasConditionalOn(StringRef Word) {
  return llvm::any_of(userTexts(), [&](StringRef Text) {
    auto Tests = [&](const Conditional &Each) {
      return Text.slice(Each.At.Begin, Each.Branches[0].Begin)
          .contains_insensitive(Word);
    };
    return Text.contains_insensitive(Word) &&
           llvm::any_of(
               unrecurse::outlineOf(Text, PP.getLangOpts()).Conditionals,
               Tests);
  });
}

bool Preprocessing::definesMacro(StringRef Name) {
  if (!DefinedMacros) {
    DefinedMacros.emplace();
    for (StringRef Text : userTexts())
      for (StringRef Line : llvm::split(Text, '\n'))
        if ((Line = Line.ltrim()).consume_front("#") &&
            (Line = Line.ltrim()).consume_front("define"))
          DefinedMacros->insert(Line.ltrim().take_while(
              [](char C) { return llvm::isAlnum(C) || C == '_'; }));
  }
  return DefinedMacros->contains(Name);
}

bool Preprocessing::hasAlternativeHeader(SourceLocation Where) {
  for (bool IsIncluded = false; Where.isValid(); IsIncluded = true) {
    auto [File, Offset] = SM.getDecomposedExpansionLoc(Where);
    const FileOutline &Outline = outlineOf(File);
    for (Span Branch : Outline.branchesBeside(Offset))
      if (IsIncluded || !itemsIn(Outline.Includes, Branch).empty())
        return true;
    Where = SM.getIncludeLoc(File);
  }
  return false;
}

SourceLocation Preprocessing::branchAround(SourceLocation Where) {
  while (Where.isValid()) {
    auto [File, Offset] = SM.getDecomposedExpansionLoc(Where);
    for (const Conditional &Each : llvm::reverse(outlineOf(File).Conditionals))
      for (Span Branch : Each.Branches)
        if (Branch.contains(Offset))
          return SM.getComposedLoc(File, Branch.Begin);
    Where = SM.getIncludeLoc(File);
  }
  return {};
}

} // namespace clang::unrecurse
