// A recursive function as the user wrote it, with what its instantiations show
// about each part of that text. A non-template counts as its own only
// instantiation, so that analyses need not treat templates separately.
#ifndef UNRECURSE_MATCHERS_FUNCTION_FUNCTION_H
#define UNRECURSE_MATCHERS_FUNCTION_FUNCTION_H

#include "matchers/function/Unit.h"

namespace clang::unrecurse {

class Function;

/// A recursive call, in the text as written.
struct CallSite {
  const Expr *Call = nullptr;
  const Function *Callee = nullptr;
  /// Null where the callee has no object, or `this` is implicit.
  const Expr *Object = nullptr;
  bool Arrow = false;
  /// One for each parameter, default arguments included.
  SmallVector<const Expr *, 4> Arguments;
  unsigned WrittenArguments = 0;
  /// Whether every instantiation calls itself here, rather than another one.
  bool KeepsInstance = true;
  /// The class of the object depends on template arguments, so the call may
  /// reach a function outside the group.
  bool MayLeaveGroup = false;
};

/// An expression in one instantiation.
struct InstantiatedExpr {
  /// The expression with the implicit conversions that its context applies.
  const Expr *Full;
  const Expr *Bare;
  const FunctionDecl *In;
};

class Function {
public:
  Function(const FunctionDecl *Pattern, Unit &TheUnit);

  const FunctionDecl *decl() const { return Pattern; }
  const CompoundStmt *body() const;
  Unit &unit() const { return TheUnit; }
  ASTContext &context() const { return TheUnit.Ctx; }
  ArrayRef<const FunctionDecl *> instances() const { return Instances; }
  bool isInstantiated() const { return !Instances[0]->isDependentContext(); }
  bool isLambda() const;
  bool isNoexcept() const;
  /// Whether `constexpr` is written; a lambda may also be so implicitly.
  bool isConstexpr() const;
  /// Whether access control surely lets this function name \p Member.
  bool canName(const NamedDecl *Member) const;

  /// Whether this is a template that may get arguments which are not seen here.
  bool isOpen() const;
  /// Whether the instantiations seen here may be taken to represent all.
  bool trustsInstances() const;

  const Variants &variants() const { return TheUnit.Configs.of(Pattern); }

  ArrayRef<CallSite> sites() const { return Sites; }
  const CallSite *siteAt(const Expr *E) const {
    return SiteByCall.lookup(bare(E));
  }
  bool containsSite(const Stmt *S) const { return AboveSite.contains(S); }
  void setSites(std::vector<CallSite> Found);

  const Stmt *parent(const Stmt *S) const { return Parents.lookup(S); }
  /// The nearest node above \p E that is not implicit or a parenthesis.
  const Stmt *writtenParent(const Expr *E) const;

  /// Never empty: if no instantiation has \p E, the result is E itself.
  SmallVector<InstantiatedExpr, 2> instantiationsOf(const Expr *E) const;
  using InstantiatedVar = std::pair<const VarDecl *, const FunctionDecl *>;
  SmallVector<InstantiatedVar, 2> instantiationsOf(const VarDecl *Var) const;
  SmallVector<const Stmt *, 2> instantiationsOfStmt(const Stmt *S) const;
  /// The expression of this text that \p E was instantiated from, or null.
  const Expr *patternOf(const Expr *E) const;

  /// Whether \p S is `this`, or names a member without an object.
  bool usesObject(const Stmt *S) const;

  /// Whether \p Test holds for a type in every instantiation there may be.
  using TypeTest = llvm::function_ref<bool(QualType)>;
  bool holdsFor(const VarDecl *Var, TypeTest Test) const;
  bool holdsFor(const Expr *E, TypeTest Test) const;
  bool holdsForResult(TypeTest Test) const;

  template <typename Typed> bool isPlain(const Typed *Node) const {
    return holdsFor(Node, [&](QualType T) { return isPlain(T); });
  }
  bool isPlain(QualType T) const;

  Use usesOf(const VarDecl *Var) const;

  /// The effects of \p S. For recursive calls and the expressions in \p Apart,
  /// only the effects of their operands count.
  Effects effectsOf(const Stmt *S, ArrayRef<const Expr *> Apart = {}) const;
  /// What the body does, as its callers see it.
  Effects effectsOfCalling() const;
  /// Also counts reading the object that \p E designates.
  Effects effectsOfReading(const Expr *E) const;

private:
  using Extent = std::pair<SourceLocation, SourceLocation>;
  void index(const FunctionDecl *Instance);
  /// Whether the text may do more than the instantiations seen here do.
  bool hasUnseenInstances() const;
  bool holds(QualType Written, ArrayRef<QualType> Seen, TypeTest Test) const;

  const FunctionDecl *Pattern;
  Unit &TheUnit;
  SmallVector<const FunctionDecl *, 1> Instances;
  /// Whether some arm of an `if constexpr` is in none of the instantiations.
  bool HasDiscardedBranch = false;
  std::vector<CallSite> Sites;
  llvm::DenseMap<const Expr *, const CallSite *> SiteByCall;
  llvm::DenseSet<const Stmt *> AboveSite;
  llvm::DenseSet<const Expr *> InstantiatedCalls;
  llvm::DenseMap<const Stmt *, const Stmt *> Parents;
  llvm::DenseMap<Extent, const Expr *> Written;
  llvm::DenseMap<Extent, SmallVector<InstantiatedExpr, 1>> InstantiatedExprs;
  llvm::DenseMap<Extent,
                 SmallVector<std::pair<const Stmt *, const FunctionDecl *>, 1>>
      InstantiatedStmts;
  llvm::DenseMap<SourceLocation, SmallVector<InstantiatedVar, 1>>
      InstantiatedVars;
};

} // namespace clang::unrecurse

#endif
