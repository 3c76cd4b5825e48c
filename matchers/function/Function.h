// A recursive function as the user wrote it, with what its instantiations tell
// about each part of that text. A function that is no template is its own one
// instantiation, so most questions have one answer for both.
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
  /// Every instantiation calls itself here, not another instantiation.
  bool KeepsInstance = true;
  /// The class of the object depends on template arguments, so the call may
  /// reach a function outside the group.
  bool MayLeaveGroup = false;
};

/// An expression in one instantiation.
struct InstantiatedExpr {
  /// With the implicit conversions that its context applies.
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
  bool isInstantiated() const;
  bool isLambda() const;
  bool isNoexcept() const;
  /// As written: a lambda is constexpr only where it can be.
  bool isConstexpr() const;
  /// Whether access control surely lets this function name \p Member.
  bool canName(const NamedDecl *Member) const;

  /// A template that other files may instantiate with other arguments.
  bool isOpen() const;
  /// What holds for the types seen here may be taken to hold for all.
  bool trustsInstances() const;

  const Variants &variants() const;

  ArrayRef<CallSite> sites() const { return Sites; }
  const CallSite *siteAt(const Expr *E) const;
  bool containsSite(const Stmt *S) const { return AboveSite.contains(S); }
  void setSites(std::vector<CallSite> Found);

  const Stmt *parent(const Stmt *S) const { return Parents.lookup(S); }
  /// The nearest node above \p E that is not implicit or a parenthesis.
  const Stmt *writtenParent(const Expr *E) const;

  /// Never empty: where no instantiation has \p E, it stands for itself.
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

  /// Recursive calls, and the expressions of this text in \p Apart, count only
  /// their operands.
  Effects effectsOf(const Stmt *S, ArrayRef<const Expr *> Apart = {}) const;
  /// What the body does, as its callers see it.
  Effects effectsOfCalling() const;
  /// Also counts reading the object that \p E designates.
  Effects effectsOfReading(const Expr *E) const;

private:
  using Extent = std::pair<SourceLocation, SourceLocation>;
  static Extent extentOf(const Stmt *S);
  void index(const FunctionDecl *Instance);
  /// Whether the instantiations here leave out some of what its text may do.
  bool hasUnseenInstances() const;
  bool holds(QualType Written, ArrayRef<QualType> Seen, TypeTest Test) const;

  const FunctionDecl *Pattern;
  Unit &TheUnit;
  SmallVector<const FunctionDecl *, 1> Instances;
  /// No instantiation here has some arm of an `if constexpr`.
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
