// Small questions about the statements, variables and types of a Function.
#ifndef UNRECURSE_MATCHERS_FUNCTION_QUERIES_H
#define UNRECURSE_MATCHERS_FUNCTION_QUERIES_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

// In Scopes.cpp.

/// The local variables that are alive at \p At, innermost first.
SmallVector<const VarDecl *, 8> localsAround(const Function &F, const Stmt *At);

/// Whether \p E is an expression statement.
bool isStatement(const Expr *E, const Function &F);
/// Whether nothing uses the value of \p E.
bool isDiscarded(const Expr *E, const Function &F);

bool isInsideTry(const Function &F, const Stmt *At);
bool isInsideLoop(const Function &F, const Stmt *At);
/// Whether one call of \p F may make several, as in a walk over a tree.
bool branches(const Function &F);
/// Whether \p Call would mean something else below \p Declaration.
bool hidesNameIn(const DeclStmt *Declaration, const Expr *Call);

// In Successors.cpp.

/// The statement after \p S in its block, or null.
const Stmt *nextInBlock(const Stmt *S, const Function &F);
/// Whether some configuration may run other code between \p S and the \p Next
/// statement, or the end of its block if that is null.
bool variesAfter(const Stmt *S, const Stmt *Next, const Function &F);
/// The statement that runs after \p S, the body itself for its end, or null
/// where that is the header of a loop or depends on the configuration.
const Stmt *successorOf(const Stmt *S, const Function &F);
/// Whether \p Var may be given another value before a recursive call.
bool isReassignedBeforeCall(const VarDecl *Var, const Function &F);
/// Whether \p Var is an owner that is empty until just before it is returned.
bool isEmptyUntilReturn(const VarDecl *Var, const Function &F);
/// The `x` of `return x;`, or of a `result = x;` that `return result;` follows.
/// Null for other statements.
const Expr *returnedBy(const Stmt *S, const Function &F);

// In Constness.cpp.

/// Whether the `const` of \p Use may choose an overload or be deduced.
bool dependsOnConst(const DeclRefExpr *Use, const Function &F);

/// The outermost of `E`, `E.a`, `E.a.b` and so on that is written around \p E.
const Expr *withFields(const Expr *E, const Function &F);

// In HiddenTypes.cpp.

/// Whether a dependent type is a reference in some instantiation, although it
/// is not written as one. For an expression, that is its declared type.
bool hidesReference(const VarDecl *Var, const Function &F);
bool hidesReference(const Expr *E, const Function &F);
bool hidesReferenceResult(const Function &F);

/// The same for `const`, which a rewrite then cannot remove from the text.
bool hidesConst(const VarDecl *Var, const Function &F);
bool hidesConst(const Expr *E, const Function &F);
bool hidesConstResult(const Function &F);

bool hidesArray(const VarDecl *Var, const Function &F);

// In OwnName.cpp.

/// Whether \p Root evaluates the name of the enclosing function. The message of
/// `assert` does not count.
bool yieldsOwnName(const Stmt *Root, const ASTContext &Ctx);

/// A place that would get another name if the body of \p F moved to another
/// function; invalid if there is none.
SourceLocation findUseOfOwnName(const Function &F);

} // namespace clang::unrecurse

#endif
