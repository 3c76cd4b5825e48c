// Decides how a variable of a plan holds its value.
#ifndef UNRECURSE_MATCHERS_LOWERING_STORAGEKINDS_H
#define UNRECURSE_MATCHERS_LOWERING_STORAGEKINDS_H

#include "matchers/lowering/PlanBuilder.h"

namespace clang::unrecurse {

/// Makes \p V hold what \p E yields: its value, or else its address.
void holdValueOf(Variable &V, const Expr *E, const Function &F);
void holdAddressOf(Variable &V, const Expr *E, const Function &F);
void holdType(Variable &V, QualType T, const Function &F);

/// \p Loop is the range-based for whose variable it is, if any.
Variable &addLocal(PlanBuilder &B, const VarDecl *Var,
                   const CXXForRangeStmt *Loop = nullptr);

/// Adds the parameters of a function that runs its own steps.
void addOwnParameters(PlanBuilder &B, const ParameterPlan &Passes);
void addSharedParameters(PlanBuilder &B);

/// Under a shared driver, a parameter is copied into the frame if nobody can
/// tell; otherwise it stays with the caller, and the callee refers to it.
bool staysWithCaller(const Function &Callee, unsigned Index);

/// Whether a declaration means the same at the top of the function.
bool canHoist(const DeclStmt *Declaration, const Function &F);

/// Whether \p Var is a constant that may be used where no variable would do.
bool mustStayConstant(const VarDecl *Var, const Function &F);

/// A local that is no constant, and that the initializer of \p Var evaluates,
/// as `std::size(array)` does; or null.
const Stmt *findEvaluatedLocal(const VarDecl *Var, const Function &F);

const LambdaExpr *closureOf(const VarDecl *Var);
bool capturesByCopy(const LambdaExpr *Lambda);

} // namespace clang::unrecurse

#endif
