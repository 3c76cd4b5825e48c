// The plan for a copy constructor that copies the rest of its list.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_LISTCOPY_H
#define UNRECURSE_MATCHERS_TEARDOWN_LISTCOPY_H

#include "matchers/ast/Refusal.h"
#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// For a template, all declarations here are those of its text.
struct ListCopy {
  const CXXConstructorDecl *Constructor = nullptr;
  const FieldDecl *Link = nullptr;
  /// The conditional in the link's initializer, or the body's one statement.
  const Stmt *Step = nullptr;
  /// The `new`, `make_unique` or `make_shared` in it, and its argument.
  const Expr *Allocation = nullptr;
  const Expr *Original = nullptr;
};

bool isCopyConstructorAlone(const Group &G);

ListCopy planListCopy(const Group &G, Unit &TheUnit, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
