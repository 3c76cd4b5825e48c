// What the text of a function has that its AST has not: comments, directives,
// and names in code that this configuration leaves out.
#ifndef UNRECURSE_MATCHERS_BODYTEXT_H
#define UNRECURSE_MATCHERS_BODYTEXT_H

#include "matchers/Function.h"
#include "matchers/Refusal.h"
#include "clang/Basic/TokenKinds.h"

namespace clang::unrecurse {

/// Offsets in the function's file; End is exclusive.
struct Span {
  unsigned Begin = 0;
  unsigned End = 0;
  bool contains(unsigned Offset) const {
    return Begin <= Offset && Offset < End;
  }
  bool contains(Span Other) const {
    return Begin <= Other.Begin && Other.End <= End;
  }
};

/// The tokens of \p S, perhaps without its semicolon.
SourceRange rangeOf(const Stmt *S);

class BodyText {
public:
  explicit BodyText(const Function &F);

  struct Word {
    tok::TokenKind Kind;
    Span At;
    StringRef Text;
  };
  struct Directive {
    Span At;
    StringRef Name;
  };
  /// A variable's name where the AST shows no use of it: in a type, an inactive
  /// branch, or an argument that a macro drops.
  struct Unseen {
    Span At;
    const ValueDecl *Decl;
    bool InDecltype;
  };

  FileID file() const { return File; }
  StringRef buffer() const { return Buffer; }
  SourceLocation locationOf(unsigned Offset) const;
  /// The text that \p Range lies in, widened to whole macro uses.
  Span extentOf(SourceRange Range) const;

  /// The extent of a statement, with its semicolon.
  Span extentOf(const Stmt *S) const;
  /// From \p First to \p Last, and the directives on either side.
  Span withDirectives(const Stmt *First, const Stmt *Last) const;

  ArrayRef<Word> words() const { return Words; }
  ArrayRef<Word> wordsIn(Span Within) const;
  ArrayRef<Span> comments() const { return Comments; }
  ArrayRef<Directive> directives() const { return Directives; }
  ArrayRef<Unseen> unseenIn(Span Within) const;

  /// Whether the word at \p Index follows `.`, `->` or `::`.
  bool isQualified(size_t Index) const;
  /// Whether a macro turns the argument at \p Where into a string.
  bool isStringified(SourceLocation Where) const;

  /// Refuses if an inactive branch has code that a rewrite would get wrong.
  /// With \p AllowsReturns, the form sees to its returns.
  void checkInactiveCode(bool AllowsReturns, Verdict &Outcome) const;
  /// The values that inactive branches return.
  std::vector<Span> inactiveResults() const;

private:
  void lex(Span Body);
  void findUnseen();
  void noteNames(const Stmt *S, llvm::DenseSet<unsigned> &Seen);
  bool isInactive(Span Section) const;
  std::vector<Span> inactiveSections() const;
  void checkSection(Span Section, bool AllowsReturns, Verdict &Outcome) const;

  const Function &F;
  const SourceManager &SM;
  FileID File;
  StringRef Buffer;
  std::vector<Word> Words;
  std::vector<Span> Comments;
  std::vector<Directive> Directives;
  std::vector<Unseen> Unseens;
  std::vector<Span> Stringified;
  std::set<unsigned> StatementStarts;
  std::vector<std::pair<const ValueDecl *, Span>> Scopes;
};

} // namespace clang::unrecurse

#endif
