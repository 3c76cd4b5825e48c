#include "matchers/configurations/AlternativeDecls.h"
#include "matchers/ast/Syntax.h"
#include "clang/Basic/SourceManager.h"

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

/// For a name that follows \p Before.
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
  return {Tokens.drop_front(Begin).take_until(
              [](const RawToken &Each) { return Each.Kind == tok::semi; }),
          headIn(Tokens.take_front(Index))};
}

/// Whether \p Found, whose name \p After follows, defines something like \p D.
static bool isDefinition(const AlternativeDecl &Found, ArrayRef<RawToken> After,
                         const NamedDecl *D) {
  if (Found.Head.empty() || After.empty())
    return false;
  if (isa<TypedefNameDecl>(D))
    return llvm::is_contained({"typedef", "using"}, Found.Head[0].Text);
  if (isa<VarDecl>(D))
    return After[0].Kind == tok::equal;
  bool HasBody = llvm::any_of(
      ArrayRef(After.begin(), Found.Tokens.end()),
      [](const RawToken &Each) { return Each.Kind == tok::l_brace; });
  return HasBody &&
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

/// Adds the definitions in the conditionals that \p D is not in. One that all
/// configurations have can only be overloaded or specialized.
static void
addSeparateAlternatives(const NamedDecl *D, StringRef Name,
                        Preprocessing &Files,
                        SmallVectorImpl<AlternativeDecl> &Alternatives) {
  const SourceManager &SM = Files.PP.getSourceManager();
  auto [File, Offset] = SM.getDecomposedExpansionLoc(D->getLocation());
  const FileOutline &Outline = Files.outlineOf(File);
  auto HasOwn = [&](const Conditional &Each) {
    return Each.At.contains(Offset);
  };
  bool IsOverloadable = isa<FunctionDecl>(D) && D->getLangOpts().CPlusPlus &&
                        !D->isCXXClassMember();
  if (D->getParentFunctionOrMethod() ||
      !(IsOverloadable || D->isTemplated() ||
        llvm::any_of(Outline.Conditionals, HasOwn)))
    return;
  for (const Conditional &Each : Outline.Conditionals) {
    ArrayRef<RawToken> Tokens = itemsIn(Outline.Tokens, Each.At);
    for (size_t I = 0; I < Tokens.size() && !HasOwn(Each); ++I) {
      if (Tokens[I].Text != Name)
        continue;
      if (AlternativeDecl Found = alternativeAt(Tokens, I);
          isDefinition(Found, Tokens.drop_front(I + 1), D) &&
          !isCompiled(D, SM.getComposedLoc(File, Tokens[I].At.Begin)))
        Alternatives.push_back(Found);
    }
  }
}

std::optional<SmallVector<AlternativeDecl, 1>>
alternativesOf(const NamedDecl *D, Preprocessing &Files) {
  const SourceManager &SM = Files.PP.getSourceManager();
  SmallVector<AlternativeDecl, 1> Alternatives;
  SourceLocation Own = SM.getExpansionLoc(D->getLocation());
  if (Own.isInvalid() || isInSystemHeader(D))
    return Alternatives;
  std::string Name = D->getNameAsString();
  StringRef Word = StringRef(Name).ltrim('~').take_while(
      [](char C) { return llvm::isAlnum(C) || C == '_'; });
  if (Files.hasAlternativeHeader(Own))
    return std::nullopt;
  auto [File, Offset] = SM.getDecomposedLoc(Own);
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
