// Finds the names whose meaning would change if a local declaration were
// hoisted to the top of its function.
#ifndef UNRECURSE_REWRITERS_PREPARE_HOISTING_H
#define UNRECURSE_REWRITERS_PREPARE_HOISTING_H

#include "matchers/lowering/Plan.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// An unqualified name. The text is searched, not the AST, so that types,
/// local classes and inactive branches all count.
struct Occurrence {
  std::string Name;
  Span At;
  /// Whether the name comes from the expansion of the macro at At.
  bool InMacro = false;
  /// What the AST has there, if anything.
  const NamedDecl *Meant = nullptr;
  const DeclRefExpr *Ref = nullptr;
};

/// The unqualified names in a function's body and signature.
class NameIndex {
public:
  NameIndex(const Function &F, const BodyText &Text, RewriteContext &RC);

  ArrayRef<Occurrence> occurrences() const { return All; }
  /// The text in which \p D, which \p In declares, is in scope.
  Span scopeOf(const NamedDecl *D, const DeclStmt *In) const;
  /// The occurrences that \p D would capture from the top of the function.
  SmallVector<const Occurrence *, 2> conflictsOf(const NamedDecl *D,
                                                 const DeclStmt *In) const;

private:
  void addWords();
  void addSignature();
  void addNodes(const Stmt *Root, bool InBody);
  void noteMeaning(SourceLocation Where, const NamedDecl *D,
                   const DeclRefExpr *Ref);
  bool isInScopeOfRepeat(const NamedDecl *D, const Occurrence &Use) const;
  bool isRenamedByEmitter(const NamedDecl *D) const;

  const Function &F;
  const BodyText &Text;
  RewriteContext &RC;
  std::vector<Occurrence> All;
  SmallVector<std::pair<const NamedDecl *, const DeclStmt *>> Declared;
};

/// The declarations by which \p In adds names to its scope.
SmallVector<const NamedDecl *, 2> namesIn(const DeclStmt *In);

/// Refuses if \p Declaration would mean something else at the top, or change
/// the meaning of other code.
void checkHoisting(const DeclStmt *Declaration, const Plan &P,
                   RewriteContext &RC);

/// The reason that checkHoisting() gives for a conflict of names.
inline constexpr StringRef HoistingConflict =
    "this declaration would move to the top, where it hides another meaning "
    "of a name";

} // namespace clang::unrecurse

#endif
