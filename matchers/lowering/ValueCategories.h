// An expression in a template may be an lvalue in one instantiation and a
// prvalue in another. The rewrite must serve both, so it stores a Slot of
// `decltype((E))`.
#ifndef UNRECURSE_MATCHERS_LOWERING_VALUECATEGORIES_H
#define UNRECURSE_MATCHERS_LOWERING_VALUECATEGORIES_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// Whether \p Ask gives the same answer for all instantiations of \p Node.
template <typename Written, typename Question>
bool instancesAgree(const Written *Node, const Function &F, Question Ask) {
  auto Instantiated = F.instantiationsOf(Node);
  return llvm::all_equal(llvm::map_range(Instantiated, Ask));
}

inline ExprValueKind categoryOf(const InstantiatedExpr &E) {
  return E.Bare->getValueKind();
}
inline bool isXValue(const InstantiatedExpr &E) { return E.Bare->isXValue(); }

/// Whether other files may give \p E a type that has not been seen here.
bool mayHaveOtherTypes(const Expr *E, const Function &F);

bool mayVaryInCategory(const Expr *E, const Function &F);
/// Whether \p Var may refer to an object in one instantiation, and own a
/// temporary in another. \p Loop is the range-based for that declares it.
bool mayVaryInCategory(const VarDecl *Var, const CXXForRangeStmt *Loop,
                       const Function &F);

/// Whether the operand \p E is a scalar that is copied here, but may be a class
/// object that is passed by reference in another file.
bool mayBeClassOperand(const Expr *E, const Function &F);

/// Whether other files may convert the operand \p E to another type.
bool mayConvertOtherwise(const Expr *E, const Function &F);

/// Makes \p V bind to \p E where that is an lvalue, and hold its value
/// otherwise.
void holdAsGiven(Variable &V, const Expr *E, const Function &F);
/// Whether the value category of its initializer decides if \p V binds or
/// holds.
bool isHeldAsGiven(const Variable &V);

} // namespace clang::unrecurse

#endif
