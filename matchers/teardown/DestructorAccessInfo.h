// What the effects of a node's end can see besides that node. A loop keeps
// their order, but changes links, and moves the silent parts of other nodes.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_DESTRUCTORACCESSINFO_H
#define UNRECURSE_MATCHERS_TEARDOWN_DESTRUCTORACCESSINFO_H

#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

class DestructorAccessInfo {
public:
  explicit DestructorAccessInfo(const TeardownContext &S) : S(S) {}

  void addStatement(const Stmt *Root);
  /// A template parameter adds nothing: its instantiations are judged.
  void addDestruction(QualType T, SourceLocation Where);

  /// Each is the first place of its kind, or invalid.
  /// Runs code that is not visible.
  SourceLocation Unknown;
  /// Handles a node, or a link to one.
  SourceLocation Nodes;
  /// Uses a stored pointer, reference or view, or a count of owners.
  SourceLocation Borrowed;
  /// Lets go of a `shared_ptr`, which its other holders can notice.
  SourceLocation Shared;

private:
  void addNode(const Stmt *Each);
  void addMention(const Expr *E, const ValueDecl *Named);
  void addCall(const Expr *E, const FunctionDecl *Callee);
  void addLibraryCall(const Expr *E, const FunctionDecl *Callee);
  void addFunction(const FunctionDecl *F, SourceLocation Where);
  void addDeletion(QualType T, SourceLocation Where);
  void addLibraryDestruction(QualType T, SourceLocation Where);
  void addOperations(QualType T, SourceLocation Where);
  bool leadsToNode(QualType T) const;

  const TeardownContext &S;
  llvm::SmallPtrSet<const Decl *, 16> Visited;
  /// Names whose value is not followed: `a` in `a.b` and in `delete a`.
  llvm::SmallPtrSet<const Expr *, 16> Unfollowed;
};

} // namespace clang::unrecurse

#endif
