// Edits the text of a class and of its special members, for the forms that do
// not lower a function to a plan.
#ifndef UNRECURSE_REWRITERS_EDIT_CLASSTEXT_H
#define UNRECURSE_REWRITERS_EDIT_CLASSTEXT_H

#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// The text between a pair of braces, of a class or of a function.
struct Braces {
  /// \p Start is where the declaration that they belong to begins.
  Braces(RewriteContext &RC, SourceLocation Start, SourceRange Pair);

  unsigned offsetOf(SourceLocation Where) const;
  void replace(unsigned Begin, unsigned End, std::string New) const;
  /// The tokens and comments that begin from \p Begin on, before \p End.
  std::vector<Token> tokens(unsigned Begin, unsigned End) const;
  /// The comments among them, each on a line of its own.
  std::string commentsIn(unsigned Begin, unsigned End) const;
  /// The end of the first `;` or `}` from \p Where on.
  unsigned endOfStatement(SourceLocation Where, unsigned Limit) const;
  /// Refuses if a conditional directive could hide a member, or a statement.
  void checkForConditions(bool AtAnyDepth) const;

  RewriteContext &RC;
  FileID File;
  StringRef Text;
  unsigned Open, Close;
  Layout Style;
};

/// The braces of \p Class, with the layout of its member functions.
Braces bracesOf(const CXXRecordDecl *Class, RewriteContext &RC);

/// Whether \p Test holds for \p Class or for one of its known bases.
bool anyOfClassAndBases(const CXXRecordDecl *Class,
                        llvm::function_ref<bool(const CXXRecordDecl *)> Test);

/// A name like \p Hint that hides nothing in \p Member, a function of \p Class.
/// Member is null for a function that is not written yet.
std::string freshName(StringRef Hint, const CXXRecordDecl *Class,
                      const FunctionDecl *Member, RewriteContext &RC);

} // namespace clang::unrecurse

#endif
