// Small questions about statements and expressions, for the analyses that visit
// every kind of node. All of them work on the text of a template as well as on
// instantiated code. Recognisers of a particular shape use Matchers.h instead.
#ifndef UNRECURSE_MATCHERS_AST_SYNTAX_H
#define UNRECURSE_MATCHERS_AST_SYNTAX_H

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace clang::unrecurse {

/// The expression as written: without parentheses and implicit nodes.
const Expr *bare(const Expr *E);

/// One step from \p E towards bare(E); null if \p E is bare already.
const Expr *unwrapOnce(const Expr *E);

/// Visits all nodes in source order, without recursion. \p Enter returns
/// whether to visit the children of its node.
void walk(const Stmt *Root, llvm::function_ref<bool(const Stmt *)> Enter);

/// The children that run when \p S runs: no lambda bodies, unevaluated operands
/// or compile-time constants, but default arguments.
SmallVector<const Stmt *, 4> evaluatedChildren(const Stmt *S);

/// As walk, over evaluated children only.
void walkEvaluated(const Stmt *Root,
                   llvm::function_ref<bool(const Stmt *)> Enter);

/// The first node under \p Root that satisfies \p Test, or null.
const Stmt *findNode(const Stmt *Root,
                     llvm::function_ref<bool(const Stmt *)> Test);

bool mentions(const Stmt *Root, const ValueDecl *Variable);

/// Whether the node \p S itself assigns to \p Variable, increments it, resets
/// it, takes its address or binds a mutable reference to it. Unlike
/// Use::Modified, moving from it does not count.
bool reassigns(const Stmt *S, const VarDecl *Variable);

/// Whether some node under \p Root does so.
bool isReassigned(const VarDecl *Variable, const Stmt *Root);

/// Whether \p E is `a = b` or `a += b` or the like, built in or overloaded.
bool isAssignment(const Expr *E);

/// The two sides of `a = b`, built in or overloaded; nulls for anything else.
std::pair<const Expr *, const Expr *> assignmentSides(const Stmt *S);

/// The variable that \p E names, or null.
const VarDecl *variableOf(const Expr *E);
/// The variable, field or function that \p E names, or null.
const ValueDecl *namedValue(const Expr *E);
/// The field of `*this` that \p E names, or null.
const FieldDecl *ownFieldOf(const Expr *E);

/// The name of the function of namespace std that \p E calls, or "".
StringRef stdCallee(const Expr *E);

/// bare(E), and its operand where that is std::move or std::forward.
const Expr *withoutMove(const Expr *E);

/// The name of \p D; empty for operators, constructors and the like.
StringRef nameOf(const NamedDecl *D);

/// Whether a parameter or anything local of \p F has the name \p Name.
bool declaresName(const FunctionDecl *F, StringRef Name);

/// A member access, resolved or not. Base is null where `this` is implicit.
struct MemberAccess {
  const Expr *Base = nullptr;
  bool Arrow = false;
  DeclarationNameInfo Name;
};
std::optional<MemberAccess> memberAccess(const Stmt *S);

/// The `<A, B>` after the name \p Callee.
ArrayRef<TemplateArgumentLoc> explicitTemplateArguments(const Expr *Callee);

/// The object of a member call or an operator call, or null.
const Expr *objectOf(const Expr *E);

/// The arguments of a call, construction or list, without defaulted ones.
SmallVector<const Expr *, 4> writtenArguments(const Expr *E);

/// A null pointer or an empty owner, such as `nullptr`, `NULL` or `{}`.
bool isNullValue(const Expr *E, ASTContext &Ctx);

/// How many nodes under \p Root satisfy \p Test.
unsigned countNodes(const Stmt *Root,
                    llvm::function_ref<bool(const Stmt *)> Test);

/// How often \p Root names the variable or field \p D.
unsigned countMentions(const Stmt *Root, const ValueDecl *D);

bool isLoop(const Stmt *S);
const Stmt *loopBody(const Stmt *S);

/// The statement behind its labels and attributes.
const Stmt *unlabelled(const Stmt *S);

/// Whether control may reach the end of \p S. Errs towards true. The
/// statements in \p Leaving count as returns.
bool canComplete(const Stmt *S,
                 const llvm::DenseSet<const Stmt *> &Leaving = {});

/// Whether \p Condition is a literal that is true, or is left out.
bool isAlwaysTrue(const Expr *Condition);

/// `&&`, `||` or `?:`, which may skip an operand.
bool isShortCircuit(const Stmt *S);

bool declaresStatic(const Stmt *S);
/// Whether \p S is a declaration, and of nothing but automatic variables.
bool declaresOnlyAutomatics(const Stmt *S);

bool isInSystemHeader(const Decl *D);

/// In a system header, and in `std` or a namespace with a reserved name.
bool isInStandardLibrary(const Decl *D);

/// Whether no other translation unit can see \p D. False for a header, even one
/// that is parsed as the main file.
bool isInSourceFile(const Decl *D);

/// The condition of a for, while or do statement, else null.
const Expr *loopCondition(const Stmt *S);

/// The direct callee of a CallExpr or the constructor of a CXXConstructExpr;
/// null for anything else and for null.
const FunctionDecl *calleeOf(const Stmt *S);

/// As walk, for visitors that always enter the children.
void forEachNode(const Stmt *Root,
                 llvm::function_ref<void(const Stmt *)> Visit);

} // namespace clang::unrecurse

#endif
