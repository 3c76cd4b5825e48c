// Finds the declarations that other configurations compile in place of a given
// one, by searching the tokens of conditionals for its name.
#include "matchers/configurations/Configurations.h"

namespace clang::unrecurse {

static bool mayBeInHead(const RawToken &Each) {
  if (Each.Kind == tok::raw_identifier)
    return !llvm::is_contained({"case", "co_return", "delete", "do", "else",
                                "goto", "new", "return", "throw"},
                               Each.Text);
  return llvm::is_contained({tok::coloncolon, tok::star, tok::amp, tok::ampamp,
                             tok::less, tok::greater, tok::greatergreater,
                             tok::comma, tok::tilde},
                            Each.Kind);
}

/// The type and specifiers at the end of \p Before, which a name follows.
/// Empty if they do not look like the start of a declaration.
static ArrayRef<RawToken> headIn(ArrayRef<RawToken> Before) {
  size_t Begin = Before.size();
  while (Begin > 0 && !endsStatement(Before[Begin - 1].Kind) &&
         Before[Begin - 1].Kind != tok::l_brace)
    --Begin;
  ArrayRef<RawToken> Head = Before.drop_front(Begin);
  while (Head.size() > 1 && Head.back().Kind == tok::coloncolon)
    Head = Head.drop_back(2);
  return llvm::all_of(withoutAttributes(Head), mayBeInHead) &&
                 (Head.empty() || Head.back().Kind != tok::comma)
             ? Head
             : ArrayRef<RawToken>();
}

static AlternativeDecl alternativeAt(ArrayRef<RawToken> Tokens, size_t Index) {
  size_t Begin = Index;
  while (Begin > 0 && Tokens[Begin - 1].Kind != tok::semi)
    --Begin;
  return {tokensBefore(Tokens.drop_front(Begin), tok::semi),
          headIn(Tokens.take_front(Index))};
}

/// Whether \p Found defines the same kind of entity as \p D. \p After are the
/// tokens that follow the name.
static bool isDefinition(const AlternativeDecl &Found, ArrayRef<RawToken> After,
                         const NamedDecl *D) {
  if (Found.Head.empty() || After.empty())
    return false;
  if (isa<TypedefNameDecl>(D))
    return llvm::is_contained({"typedef", "using"}, Found.Head[0].Text);
  if (isa<VarDecl>(D))
    return After[0].Kind == tok::equal;
  return hasKind({After.begin(), Found.Tokens.end()}, tok::l_brace) &&
         (After[0].Kind == tok::less ||
          (isa<FunctionDecl>(D)
               ? After[0].Kind == tok::l_paren
               : llvm::is_contained({"{", ":", "final"}, After[0].Text)));
}

/// Whether this configuration declares the name of \p D at \p Where.
static bool isCompiled(const NamedDecl *D, SourceLocation Where) {
  auto IsThere = [&](const Decl *Each) {
    return llvm::any_of(Each->redecls(), [&](const Decl *Again) {
      return Again->getLocation() == Where;
    });
  };
  return IsThere(D) ||
         llvm::any_of(
             D->getDeclContext()->getRedeclContext()->lookup(D->getDeclName()),
             IsThere);
}

/// Adds the definitions in conditionals that do not contain \p D. If D is
/// unconditional, these can only be overloads or specializations.
static void
addSeparateAlternatives(const NamedDecl *D, StringRef Name,
                        Preprocessing &Files,
                        SmallVectorImpl<AlternativeDecl> &Alternatives) {
  auto [File, Offset] = Files.SM.getDecomposedExpansionLoc(D->getLocation());
  const FileOutline &Outline = Files.outlineOf(File);
  bool IsOverloadable = isa<FunctionDecl>(D) && D->getLangOpts().CPlusPlus &&
                        !D->isCXXClassMember();
  if (D->getParentFunctionOrMethod() ||
      !(IsOverloadable || D->isTemplated() || Outline.isConditional(Offset)))
    return;
  for (const Conditional &Each : Outline.Conditionals) {
    ArrayRef<RawToken> Tokens = itemsIn(Outline.Tokens, Each.At);
    for (size_t I = 0; I < Tokens.size() && !Each.At.contains(Offset); ++I) {
      if (Tokens[I].Text != Name)
        continue;
      if (AlternativeDecl Found = alternativeAt(Tokens, I);
          isDefinition(Found, Tokens.drop_front(I + 1), D) &&
          !isCompiled(D, Files.SM.getComposedLoc(File, Tokens[I].At.Begin)))
        Alternatives.push_back(Found);
    }
  }
}

std::optional<SmallVector<AlternativeDecl, 1>>
alternativesOf(const NamedDecl *D, Preprocessing &Files) {
  SmallVector<AlternativeDecl, 1> Alternatives;
  SourceLocation Own = Files.SM.getExpansionLoc(D->getLocation());
  if (Own.isInvalid() || isInSystemHeader(D))
    return Alternatives;
  std::string Name = D->getNameAsString();
  StringRef Word = StringRef(Name).ltrim('~').take_while(
      [](char C) { return llvm::isAlnum(C) || C == '_'; });
  if (Files.hasAlternativeHeader(Own))
    return std::nullopt;
  auto [File, Offset] = Files.SM.getDecomposedLoc(Own);
  const FileOutline &Outline = Files.outlineOf(File);
  for (Span Branch : Outline.branchesBeside(Offset)) {
    ArrayRef<RawToken> Tokens = itemsIn(Outline.Tokens, Branch);
    for (auto [Index, Token] : llvm::enumerate(Tokens))
      if (Token.Text == Word)
        Alternatives.push_back(alternativeAt(Tokens, Index));
  }
  addSeparateAlternatives(D, Word, Files, Alternatives);
  return Alternatives;
}

} // namespace clang::unrecurse
