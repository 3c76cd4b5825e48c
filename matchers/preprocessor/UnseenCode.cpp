// Guesses from tokens alone what code may do, erring towards more effects.
#include "matchers/preprocessor/UnseenCode.h"
#include "clang/Lex/Preprocessor.h"

namespace clang::unrecurse {

using Access = UnseenCode::Access;

static bool assigns(tok::TokenKind Kind) {
  return llvm::is_contained({tok::equal, tok::plusequal, tok::minusequal,
                             tok::starequal, tok::slashequal, tok::percentequal,
                             tok::ampequal, tok::pipeequal, tok::caretequal,
                             tok::lesslessequal, tok::greatergreaterequal,
                             tok::plusplus, tok::minusminus},
                            Kind);
}

/// Whether a call of \p Callee is known to change nothing.
static bool onlyReads(StringRef Callee) {
  return llvm::is_contained(
      {"__builtin_expect", "assert", "memcmp", "strcmp", "strlen", "strncmp"},
      Callee);
}

/// Whether \p Tokens begin like `Type name`, `Type *name` or `Type<T> name`.
static bool looksLikeDeclaration(ArrayRef<RawToken> Tokens) {
  if (Tokens.empty() ||
      !llvm::is_contained({tok::raw_identifier, tok::coloncolon},
                          Tokens[0].Kind) ||
      llvm::is_contained(
          {"case", "delete", "do", "else", "goto", "return", "throw", "using"},
          Tokens[0].Text))
    return false;
  int Angles = 0;
  ArrayRef<RawToken> Head = Tokens.take_until([&](const RawToken &Each) {
    Angles += (Each.Kind == tok::less) - (Each.Kind == tok::greater) -
              2 * (Each.Kind == tok::greatergreater);
    return Each.Kind == tok::semi ||
           (Angles <= 0 &&
            (Each.Kind == tok::equal || nestingOf(Each.Kind) > 0));
  });
  // `auto &[a, b] = ...` and `decltype(a) b` have no name before a bracket.
  if (llvm::any_of(Head, [](const RawToken &Each) {
        return llvm::is_contained(
            {"__typeof__", "auto", "decltype", "static", "typeof"}, Each.Text);
      }))
    return true;
  return Head.size() > 1 && Head.back().Kind == tok::raw_identifier &&
         Angles == 0 &&
         llvm::is_contained({tok::raw_identifier, tok::star, tok::amp,
                             tok::ampamp, tok::greater, tok::greatergreater},
                            Head[Head.size() - 2].Kind);
}

namespace {

class TokenSummarizer {
public:
  TokenSummarizer(ArrayRef<RawToken> Tokens, StringRef Text,
                  const DeclContext *Scope, const Preprocessing &Files,
                  UnseenCode &Code)
      : Tokens(withoutAttributes(Tokens)), Text(Text), Scope(Scope),
        Files(Files), Code(Code), IsCxx(Files.PP.getLangOpts().CPlusPlus) {}

  void run() {
    int Depth = 0;
    for (size_t I = 0; I < Tokens.size(); ++I) {
      if (Depth == 0 && (I == 0 || isAt(I - 1, {tok::semi, tok::r_brace})))
        Code.Declares |= looksLikeDeclaration(ArrayRef(Tokens).drop_front(I)) ||
                         mayBeScopeMacro(I);
      Depth += nestingOf(kindAt(I));
      if (kindAt(I) == tok::raw_identifier)
        isKeyword(I) ? addKeyword(I) : addName(I);
      else
        addPunctuator(I);
    }
    Code.Acts |= Code.Declares;
  }

private:
  /// Returns eof for an index out of range, also one that wrapped below 0.
  tok::TokenKind kindAt(size_t I) const {
    return I < Tokens.size() ? Tokens[I].Kind : tok::eof;
  }

  bool isAt(size_t I, std::initializer_list<tok::TokenKind> Kinds) const {
    return llvm::is_contained(Kinds, kindAt(I));
  }

  bool isKeyword(size_t I) const {
    const IdentifierInfo *Id = Files.identifier(Tokens[I].Text);
    return Id && Id->isKeyword(Files.PP.getLangOpts()) && !Id->isStr("this");
  }

  /// Whether the statement at \p I is like `TRACE(x);` with an undeclared name.
  /// That may be a macro from another header which declares an RAII object.
  bool mayBeScopeMacro(size_t I) const {
    StringRef Name = Tokens[I].Text;
    if (!IsCxx || kindAt(I) != tok::raw_identifier ||
        !llvm::isUpper(Name.front()) ||
        !lookUpOutwards(Files.identifier(Name), Scope).empty())
      return false;
    size_t End = endOfStatement(I);
    return End == I + 1 ||
           (kindAt(I + 1) == tok::l_paren && openerOf(End - 1) == I + 1);
  }

  /// The index of the last token of the statement that begins at \p I.
  size_t endOfStatement(size_t I) const {
    for (int Depth = 0; I < Tokens.size(); ++I)
      if ((Depth += nestingOf(kindAt(I))) <= 0 &&
          isAt(I, {tok::semi, tok::r_brace}))
        break;
    return I;
  }

  bool isFromMacroBody(StringRef Word) const {
    return Word.begin() < Text.begin() || Word.end() > Text.end();
  }

  void addPunctuator(size_t I) {
    // In C++, a shift may be stream input or output.
    Code.Acts |= assigns(kindAt(I)) ||
                 (IsCxx && isAt(I, {tok::lessless, tok::greatergreater}));
    // A call of something that has no plain name, unless it is a cast.
    if (kindAt(I) == tok::l_paren &&
        isAt(I - 1, {tok::r_paren, tok::r_square, tok::greater}))
      Code.Acts |= !followsTypeName(I);
    CapturesByReference |=
        kindAt(I) == tok::amp && kindAt(I - 1) == tok::l_square;
  }

  bool followsTypeName(size_t Open) const {
    return kindAt(Open - 2) == tok::raw_identifier && isKeyword(Open - 2);
  }

  void addKeyword(size_t I) {
    StringRef Word = Tokens[I].Text;
    if (llvm::is_contained({"do", "for", "while"}, Word))
      LoopEnd = std::max(LoopEnd, endOfStatement(I));
    else if (Word == "switch")
      SwitchEnd = std::max(SwitchEnd, endOfStatement(I));
    else if (asksForFunctionName(Word))
      Code.MemberNames.insert(Word);
    Code.Returns |= Word == "return";
    Code.ReturnsInMacro |= Word == "return" && isFromMacroBody(Word);
    Code.Jumps |= Word == "goto" ||
                  (Word == "break" && I >= std::max(LoopEnd, SwitchEnd)) ||
                  (Word == "continue" && I >= LoopEnd) ||
                  ((Word == "case" ||
                    (Word == "default" && kindAt(I + 1) == tok::colon)) &&
                   I >= SwitchEnd);
    Code.Acts |= Word.contains("asm") || Word.starts_with("co_") ||
                 llvm::is_contained({"delete", "new", "throw"}, Word);
  }

  void addName(size_t I) {
    StringRef Name = Tokens[I].Text;
    Code.Asserts |= Name == "assert";
    Code.Declares |= Name.trim('_') == "cleanup" &&
                     kindAt(I + 1) == tok::l_paren &&
                     isAt(I - 2, {tok::l_paren, tok::raw_identifier}) &&
                     isAt(I - 1, {tok::l_paren, tok::coloncolon});
    Code.Acts |= isAt(I + 1, {tok::l_paren, tok::l_brace}) && !onlyReads(Name);
    if (isAt(I - 1, {tok::period, tok::arrow, tok::coloncolon})) {
      Code.MemberNames.insert(Name);
      return;
    }
    Access &Known = Code.Names[Name];
    Known = std::max(Known, accessAt(I));
    if (isFromMacroBody(Name))
      Code.NamesInMacros.insert(Name);
  }

  /// The bracket that is open at \p I; out of range if none is.
  size_t openerOf(size_t I) const {
    for (int Depth = 0; I-- > 0;)
      if ((Depth += nestingOf(kindAt(I))) > 0)
        break;
    return I;
  }

  /// Whether the bracket at \p Open holds arguments rather than an operand.
  bool opensArguments(size_t Open) const {
    if (kindAt(Open - 1) == tok::raw_identifier)
      return !isKeyword(Open - 1);
    return isAt(Open - 1, {tok::r_paren, tok::r_square, tok::greater})
               ? !followsTypeName(Open)
               : kindAt(Open) == tok::l_brace;
  }

  Access accessAt(size_t I) const {
    size_t Before = I - 1;
    size_t After = I + 1;
    while (kindAt(Before) == tok::l_paren && kindAt(After) == tok::r_paren &&
           !opensArguments(Before)) {
      --Before;
      ++After;
    }
    if (CapturesByReference)
      return Access::KeepAddress;
    bool IsStepped =
        isAt(Before, {tok::plusplus, tok::minusminus, tok::greatergreater});
    if (kindAt(After) == tok::arrow)
      return Access::Read;
    if (kindAt(Before) == tok::amp ||
        (IsCxx && mayBindReference(Before, After)))
      return Access::KeepAddress;
    return IsStepped || assigns(kindAt(After)) ? Access::Write : Access::Read;
  }

  /// Whether a reference may bind to what is between \p Before and \p After.
  bool mayBindReference(size_t Before, size_t After) const {
    if (kindAt(Before) == tok::equal)
      return isAt(Before - 2, {tok::amp, tok::ampamp});
    if (!isAt(Before, {tok::l_paren, tok::l_brace, tok::comma, tok::question,
                       tok::colon}) ||
        !isAt(After, {tok::r_paren, tok::r_brace, tok::comma, tok::colon}))
      return false;
    size_t Open = openerOf(Before + 1);
    while (kindAt(Open) == tok::l_paren && !opensArguments(Open))
      Open = openerOf(Open);
    return Open < Tokens.size() && !takesValues(Open - 1);
  }

  /// Whether all visible functions with the name at \p I take only scalars.
  bool takesValues(size_t I) const {
    if (kindAt(I) != tok::raw_identifier ||
        isAt(I - 1, {tok::period, tok::arrow}))
      return false;
    StringRef Name = Tokens[I].Text;
    if (onlyReads(Name) || Name.ends_with("printf"))
      return true;
    if (kindAt(I - 1) == tok::coloncolon)
      return false;
    auto Found = lookUpOutwards(Files.identifier(Name), Scope);
    return !Found.empty() && llvm::all_of(Found, [](const NamedDecl *D) {
      const auto *F = dyn_cast<FunctionDecl>(D);
      return F && llvm::all_of(F->parameters(), [](const ParmVarDecl *Each) {
               return Each->getType()->isScalarType();
             });
    });
  }

  std::vector<RawToken> Tokens;
  StringRef Text;
  const DeclContext *Scope;
  const Preprocessing &Files;
  UnseenCode &Code;
  bool IsCxx;
  size_t LoopEnd = 0;
  size_t SwitchEnd = 0;
  bool CapturesByReference = false;
};

} // namespace

Access UnseenCode::mayDo(const ValueDecl *Variable) const {
  Access Seen = Variable->getIdentifier() ? Names.lookup(Variable->getName())
                                          : Access::None;
  QualType T = Variable->getType().getNonReferenceType();
  return Seen != Access::None && Acts && !T->isScalarType() &&
                 !T->isPointerType()
             ? Access::KeepAddress
             : Seen;
}

void summarizeTokens(ArrayRef<RawToken> Tokens, StringRef Text,
                     const DeclContext *Scope, const Preprocessing &Files,
                     UnseenCode &Code) {
  TokenSummarizer(Tokens, Text, Scope, Files, Code).run();
}

} // namespace clang::unrecurse
