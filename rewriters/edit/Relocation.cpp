#include "rewriters/edit/Relocation.h"
#include "matchers/function/Queries.h"
#include "rewriters/result/Prelude.h"
#include "rewriters/text/Naming.h"
#include "rewriters/text/Tokens.h"

namespace clang::unrecurse {
namespace {

/// The source between the end of a function and a later place.
class SourceGap {
public:
  SourceGap(const Function &F, SourceLocation End, RewriteContext &RC)
      : F(F), Begin(F.body()->getEndLoc()), End(End), RC(RC) {
    for (const DeclContext *Scope = F.decl()->getDeclContext(); Scope;
         Scope = Scope->getParent())
      if (Scope->isFileContext())
        Scopes.push_back(Scope);
  }

  bool hasUsingDirective() const {
    return llvm::any_of(Scopes, [&](const DeclContext *Scope) {
      return hasAnyOf(Scope->using_directives());
    });
  }

  bool hasPragma() const {
    auto [File, From] = SM.getDecomposedExpansionLoc(Begin);
    auto [LaterFile, To] = SM.getDecomposedExpansionLoc(End);
    StringRef Text = SM.getBufferData(File);
    if (File == LaterFile)
      return containsPragma(Text.slice(std::min(From, To), std::max(From, To)));
    return containsPragma(Text.drop_front(From)) ||
           containsPragma(SM.getBufferData(LaterFile).take_front(To));
  }

  bool declares(DeclarationName Name) const {
    return llvm::any_of(Scopes, [&](const DeclContext *Scope) {
      return hasAnyOf(Scope->lookup(Name));
    });
  }

  /// Whether \p Word, or a word that it expands to, gets another meaning.
  bool changes(const IdentifierInfo *Word) {
    if (!Seen.insert(Word).second)
      return false;
    const MacroInfo *Macro = macroAt(Word, Begin, RC.TU.PP);
    if (Macro != macroAt(Word, End, RC.TU.PP))
      return true;
    if (!Macro)
      return !declaresName(F.decl(), Word->getName()) && declares(Word);
    return llvm::any_of(freeNamesOf(*Macro),
                        [&](auto *Inner) { return changes(Inner); });
  }

private:
  /// Whether \p Text has a pragma that may change how code is compiled, or a
  /// macro that may expand to one.
  bool containsPragma(StringRef Text) const {
    if (size_t Pasted = Text.rfind(endOfPastedSupport());
        Pasted != StringRef::npos)
      Text = Text.drop_front(Pasted);
    std::vector<TextToken> Tokens = tokensOf(Text);
    for (auto [Index, Each] : llvm::enumerate(Tokens)) {
      if (Each.InDirective && Each.Text == "pragma" &&
          Index + 1 < Tokens.size() &&
          !llvm::is_contained({"once", "mark", "region", "endregion"},
                              Tokens[Index + 1].Text))
        return true;
      if (!Each.InDirective && Each.IsWord &&
          mayExpandTo(Each.Text, "_Pragma", RC.TU.PP))
        return true;
    }
    return false;
  }

  bool hasAnyOf(const auto &Declarations) const {
    return llvm::any_of(Declarations, [&](const Decl *D) {
      SourceLocation First = D->getCanonicalDecl()->getLocation();
      return First.isValid() && SM.isBeforeInTranslationUnit(Begin, First) &&
             SM.isBeforeInTranslationUnit(First, End);
    });
  }

  const Function &F;
  SourceLocation Begin, End;
  RewriteContext &RC;
  const SourceManager &SM = RC.sources();
  SmallVector<const DeclContext *, 4> Scopes;
  llvm::SmallPtrSet<const IdentifierInfo *, 16> Seen;
};

} // namespace

bool meansTheSameAt(const Plan &P, SourceLocation Later, RewriteContext &RC) {
  SourceGap Between(P.F, Later, RC);
  for (const BodyText::Word &Each : P.Text.words())
    if (Each.Kind == tok::raw_identifier &&
        Between.changes(RC.TU.PP.getIdentifierInfo(Each.Text)))
      return false;
  // The name of an operator is not among those words.
  for (const DeclRefExpr *Ref : referencesIn(P.F.body()))
    if (nameOf(Ref->getDecl()).empty() &&
        Between.declares(Ref->getDecl()->getDeclName()))
      return false;
  return P.Text.directives().empty() && !Between.hasUsingDirective() &&
         !Between.hasPragma() && findUseOfOwnName(P.F).isInvalid() &&
         !findNode(P.F.body(), llvm::IsaPred<LabelStmt>);
}

bool hidesNamesOf(const Plan &Guest, const FunctionDecl *Host) {
  ArrayRef<BodyText::Word> Words = Guest.Text.words();
  for (auto [Before, Each] : llvm::zip(Words, Words.drop_front()))
    if (Before.Kind != tok::arrow && Before.Kind != tok::period &&
        declaresName(Host, Each.Text) &&
        !hasParameterNamed(Guest.F.decl(), Each.Text))
      return true;
  // A macro may name a global that the text does not.
  return llvm::any_of(referencesIn(Guest.F.body()), [&](auto *Ref) {
    return !Ref->getDecl()->getParentFunctionOrMethod() &&
           declaresName(Host, nameOf(Ref->getDecl()));
  });
}

} // namespace clang::unrecurse
