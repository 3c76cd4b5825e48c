// Expressions of a template that are lvalues in one instantiation and values in
// another. One text serves both: a Slot of `decltype((E))`.
#ifndef UNRECURSE_MATCHERS_LOWERING_VALUECATEGORIES_H
#define UNRECURSE_MATCHERS_LOWERING_VALUECATEGORIES_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// Whether \p Ask gives the same answer for all twins of \p Node.
template <typename Written, typename Question>
bool instancesAgree(const Written *Node, const Function &F, Question Ask) {
  auto Instantiated = F.instantiationsOf(Node);
  return llvm::all_equal(llvm::map_range(Instantiated, Ask));
}

/// Whether other files may give \p E a type that has not been seen here.
bool mayHaveOtherTypes(const Expr *E, const Function &F);

bool mayVaryInCategory(const Expr *E, const Function &F);
/// Whether \p Var may refer to an object in one instantiation, and own a
/// temporary in another. \p Loop is the range-based for that declares it.
bool mayVaryInCategory(const VarDecl *Var, const CXXForRangeStmt *Loop,
                       const Function &F);

/// Whether the operand \p E is a scalar that is read at once here, and may be
/// an object of a class elsewhere, which its operation takes by reference.
bool mayBeClassOperand(const Expr *E, const Function &F);

/// Whether other files may convert the operand \p E to another type.
bool mayConvertOtherwise(const Expr *E, const Function &F);

/// Makes \p V refer to \p E where that is an lvalue, and else hold its value.
void holdAsGiven(Variable &V, const Expr *E, const Function &F);
/// Whether the category of its source decides if \p V refers or holds.
bool isHeldAsGiven(const Variable &V);

} // namespace clang::unrecurse

#endif
