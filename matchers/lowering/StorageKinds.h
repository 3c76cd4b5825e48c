// Decides how a variable of a plan holds its value.
#ifndef UNRECURSE_MATCHERS_LOWERING_STORAGEKINDS_H
#define UNRECURSE_MATCHERS_LOWERING_STORAGEKINDS_H

#include "matchers/lowering/PlanBuilder.h"

namespace clang::unrecurse {

/// Sets the type and storage of \p V for the value of \p E, its address, or a
/// \p T.
void holdValueOf(Variable &V, const Expr *E, const Function &F);
void holdAddressOf(Variable &V, const Expr *E, const Function &F);
void holdType(Variable &V, QualType T, const Function &F);

/// Adds the local \p Var. \p Loop is the range-based for that declares it, if
/// any.
Variable &addLocal(PlanBuilder &B, const VarDecl *Var,
                   const CXXForRangeStmt *Loop = nullptr);

/// Adds the parameters of a function that runs its own steps.
void addOwnParameters(PlanBuilder &B, const ParameterPlan &Params);
void addSharedParameters(PlanBuilder &B);
/// Adds those that the ResultFlow of the plan needs.
void addFlowParameters(PlanBuilder &B);

/// Under a shared driver, a plain parameter is copied into the callee's frame.
/// Any other stays in the caller's frame, and the callee refers to it.
bool staysWithCaller(const Function &Callee, unsigned Index);

/// Whether a declaration means the same at the top of the function.
bool canHoist(const DeclStmt *Declaration, const Function &F);

/// Whether \p Var may be used in a constant expression, and so cannot move into
/// a frame.
bool mustStayConstant(const VarDecl *Var, const Function &F);

/// Finds a use of a non-constant local in the initializer of \p Var, as in
/// `std::size(array)`, or returns null.
const Stmt *findEvaluatedLocal(const VarDecl *Var, const Function &F);

/// The lambda that the `auto` variable \p Var holds, or null.
const LambdaExpr *closureOf(const VarDecl *Var);
bool capturesByCopy(const LambdaExpr *Lambda);

/// Whether a std::function can replace the closure in \p Var unobservably.
bool canEraseClosure(const VarDecl *Var, const Function &F);

/// Whether \p Var has an attribute or an asm label that the writers do not
/// reproduce.
bool hasOtherAttribute(const VarDecl *Var);

} // namespace clang::unrecurse

#endif
