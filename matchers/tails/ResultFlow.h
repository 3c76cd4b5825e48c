// Finds the functions whose calls need not return their results, however many
// calls there are: each result is only added to a total, or only stored in a
// link. Lowering then hands each call the place that its result is bound for.
#ifndef UNRECURSE_MATCHERS_TAILS_RESULTFLOW_H
#define UNRECURSE_MATCHERS_TAILS_RESULTFLOW_H

#include "matchers/tails/TailCalls.h"
#include <map>

namespace clang::unrecurse {

/// Expressions are keyed by their bare() node.
struct ResultFlow {
  /// What becomes of a variable that holds results.
  enum class Role {
    /// Its value goes straight into the total.
    Partial,
    /// Its one value is evaluated where the variable is used.
    Postponed,
    /// A raw pointer to be returned. Each value is stored in the hole at once.
    Mirrored,
    /// An owner to be returned. It becomes a reference to the hole.
    Aliased
  };

  llvm::DenseMap<const VarDecl *, Role> Roles;
  /// The assignments that take part, and each `if` that only takes a maximum.
  llvm::DenseSet<const Stmt *> Statements;
  /// The operands of each operation on results, in the order of evaluation. The
  /// arms of a `?:` that chooses between results are such operands too.
  llvm::DenseMap<const Expr *, SmallVector<const Expr *, 2>> Operands;

  // For a total.

  /// The other operands, as work that a loop does at once.
  TailCallInfo Terms;
  /// The variable whose name the total takes, if any.
  const VarDecl *Named = nullptr;
  /// For a maximum to which constants are added, as in a height: what is added
  /// to each call's result, and the value of each term.
  llvm::DenseMap<const Expr *, int> Offsets;
  int LeastTerm = 0;

  // For holes.

  /// The type of each hole: one for a pointer, and two for a pair of them.
  SmallVector<QualType, 2> Holes;
  llvm::DenseMap<const VarDecl *, const Expr *> Postponed;
  /// The links that each construction leaves empty.
  std::map<const Expr *, SmallVector<PostCallOp, 2>> Fills;
  /// The uses of a part of a postponed pair, with the index of that part.
  llvm::DenseMap<const Expr *, std::pair<const VarDecl *, unsigned>> Parts;
  /// The statements that fill a link of an existing node, which is returned
  /// next, each with that node.
  llvm::DenseMap<const Stmt *, const Expr *> Attached;
  /// The values that their destination has already.
  llvm::DenseSet<const Expr *> Redundant;
  /// The fields that the calls fill.
  llvm::SmallPtrSet<const ValueDecl *, 4> Links;
  /// Whether each hole is null when its call begins.
  bool StartsNull = true;

  bool fillsHoles() const { return !Holes.empty(); }
  bool hasRole(const VarDecl *Var, Role Is) const {
    auto Found = Roles.find(Var);
    return Found != Roles.end() && Found->second == Is;
  }
  /// Whether \p S is the declaration of a variable that has a role.
  bool declaresRole(const Stmt *S) const {
    const auto *Declaration = dyn_cast_or_null<DeclStmt>(S);
    return Declaration && llvm::any_of(Declaration->decls(), [&](Decl *D) {
             return Roles.contains(dyn_cast<VarDecl>(D));
           });
  }
  /// Whether \p S has a recursive call in it, or a variable that stands for
  /// one.
  bool leads(const Stmt *S, const Function &F) const;
  /// The value of the postponed variable that \p E names, or else bare(E).
  const Expr *resolve(const Expr *E) const;
};

/// In Totals.cpp.
std::optional<ResultFlow> findTotal(const Function &F,
                                    const Effects &CalleeEffects);
/// In Destinations.cpp.
std::optional<ResultFlow> findDestinations(const Function &F,
                                           const Effects &CalleeEffects);

// In ResultRoles.cpp.

/// Fills in the Roles of a flow with holes. Returns false if some variable
/// needs a role that it cannot take.
bool assignRoles(ResultFlow &Found, const Function &F);
bool hasResultType(const VarDecl *Var, const Function &F);

// In FreshNodes.cpp.

/// Whether a call may fill the \p Link of the node that the local \p Node
/// points at before it returns. \p Stores are all assignments to such links.
bool canFillEarly(const VarDecl *Node, const FieldDecl *Link,
                  ArrayRef<const Expr *> Stores, const Function &F);
/// Whether that link is null in the new node, and only named once.
bool startsNull(const VarDecl *Node, const FieldDecl *Link, const Function &F);

/// A value that a declaration or an assignment gives to a local variable.
struct Definition {
  const VarDecl *Var;
  const Stmt *In;
  /// For `x += y`, that whole expression.
  const Expr *Value;
  /// The variable is returned next, so this is as good as a `return`.
  bool IsReturned;
};
/// Those of \p F, in source order.
SmallVector<Definition, 8> definitionsIn(const Function &F);
/// Whether code that only another configuration compiles may name \p Var.
bool isNamedElsewhere(const VarDecl *Var, const Function &F);

} // namespace clang::unrecurse

#endif
