// The parts of a function's text that its AST lacks: comments, directives, and
// names in code that this configuration leaves out.
#ifndef UNRECURSE_MATCHERS_FUNCTION_BODYTEXT_H
#define UNRECURSE_MATCHERS_FUNCTION_BODYTEXT_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// The source range of \p S, which may lack its semicolon.
SourceRange rangeOf(const Stmt *S);

class BodyText {
public:
  explicit BodyText(const Function &F);

  using Word = RawToken;
  /// A directive, or a macro use that expands to nothing in this configuration
  /// and is not a statement with its own semicolon. Then Name is empty.
  struct Directive {
    Span At;
    StringRef Name;
  };
  /// The name of a variable or of a member of `*this` where the AST shows no
  /// use of it: in a type, an inactive branch, or an argument that a macro
  /// drops.
  struct Unseen {
    Span At;
    /// Null for `this`.
    const ValueDecl *Decl;
    bool InDecltype = false;
    /// The name is inside the macro use or pragma at At, and cannot be edited.
    bool IsHidden = false;

    bool isOfObject() const { return !Decl || Decl->isCXXInstanceMember(); }
  };

  FileID file() const { return File; }
  StringRef buffer() const { return Buffer; }
  SourceLocation locationOf(unsigned Offset) const {
    return SM.getComposedLoc(File, Offset);
  }
  /// The text that \p Range lies in, widened to whole macro uses.
  Span extentOf(SourceRange Range) const;

  /// The extent of a statement, with its semicolon.
  Span extentOf(const Stmt *S) const;
  /// The extent from \p First to \p Last, with the directives on either side.
  Span withDirectives(const Stmt *First, const Stmt *Last) const;

  ArrayRef<Word> words() const { return Words; }
  ArrayRef<Word> wordsIn(Span Within) const { return itemsIn(Words, Within); }
  ArrayRef<Span> comments() const { return Comments; }
  ArrayRef<Directive> directives() const { return Directives; }
  ArrayRef<Unseen> unseenIn(Span Within) const {
    return itemsIn(UnseenNames, Within);
  }

  /// Whether the word at \p Index follows `.`, `->` or `::`.
  bool isQualified(size_t Index) const;
  /// Whether a macro turns the argument at \p Where into a string.
  bool isStringified(SourceLocation Where) const;

  /// Whether another configuration may leave out the text at \p Where.
  bool isOptional(SourceLocation Where) const;
  /// Whether another configuration may declare a variable in \p Text.
  bool mayDeclareIn(Span Text) const;

private:
  void lex(Span Body);
  void findUnseen();
  void noteNames(const Stmt *S, llvm::DenseSet<unsigned> &Seen);
  void addEmptyMacros();
  void addUnseenNames(const UnseenCode &Code,
                      const llvm::DenseSet<unsigned> &Seen);
  const ValueDecl *localAt(StringRef Name, unsigned Offset) const;

  const Function &F;
  const SourceManager &SM;
  FileID File;
  StringRef Buffer;
  std::vector<Word> Words;
  std::vector<Span> Comments;
  std::vector<Directive> Directives;
  std::vector<Unseen> UnseenNames;
  std::vector<Span> Stringified;
  std::set<unsigned> StatementStarts;
  /// The locals of each name with their scopes, in the order of declaration.
  llvm::StringMap<SmallVector<std::pair<const ValueDecl *, Span>, 1>> Scopes;
};

} // namespace clang::unrecurse

#endif
