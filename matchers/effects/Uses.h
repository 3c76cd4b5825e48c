// Escape analysis: whether a function changes a variable or a temporary, and
// whether anything may be left pointing at it.
#ifndef UNRECURSE_MATCHERS_EFFECTS_USES_H
#define UNRECURSE_MATCHERS_EFFECTS_USES_H

#include "matchers/configurations/Configurations.h"
#include "llvm/ADT/DenseMap.h"
#include <map>

namespace clang::unrecurse {

struct Use {
  bool Modified = false;
  /// Its address may be kept, or reaches a recursive call.
  bool Escapes = false;
  /// The address of what it owns, as a smart pointer or a container, may be
  /// kept.
  bool LendsContent = false;
  /// The function's result may refer to it.
  bool Returned = false;

  Use &operator|=(const Use &Other);
  bool isLent() const { return Escapes || LendsContent || Returned; }
};

/// Follows addresses through expressions and visible callees.
class UseAnalysis {
public:
  explicit UseAnalysis(Configurations &Configs) : Configs(Configs) {}

  /// Tells the analysis that whatever \p Call is given must outlive it.
  void markRecursive(const Expr *Call) { RecursiveCalls.insert(Call); }

  /// Tells it that \p Argument, of a call that a template's text leaves
  /// unresolved, is passed by value.
  void markCopied(const Expr *Argument) { CopiedArguments.insert(Argument); }
  /// Tells it that \p Value is assigned to a variable only to be returned.
  void markReturned(const Expr *Value) { ReturnedValues.insert(Value); }

  Use of(const ValueDecl *Variable, const FunctionDecl *In);

  /// Whether making a \p T may store the address of the new object.
  bool constructionEscapes(QualType T);

  /// Whether the factory call \p E neither changes nor keeps its arguments.
  bool onlyCopiesArguments(const Expr *E);

  /// Whether other code may know the object that the local \p Pointer points
  /// at. False only for a new node that is shown to nobody before it is
  /// returned.
  bool sharesPointee(const VarDecl *Pointer, const FunctionDecl *In);

  /// The same, where the node may also come from a helper that shows it to
  /// nobody. Returns its `new`, `malloc` or the like, or null if it is shared.
  const Expr *privateAllocationOf(const VarDecl *Pointer,
                                  const FunctionDecl *In);

  /// Whether something may still refer to \p Temporary once \p Root, an
  /// expression around it, has been evaluated.
  bool outlives(const Expr *Temporary, const Expr *Root,
                const FunctionDecl *In);

private:
  class Flow;
  using ParentLinks = llvm::DenseMap<const Stmt *, const Stmt *>;
  struct Body {
    explicit Body(const FunctionDecl *F);
    ParentLinks Parents;
    /// The uses of each variable; those of `this` are under null.
    llvm::DenseMap<const ValueDecl *, SmallVector<const Expr *, 4>> References;
  };

  const Body &bodyOf(const FunctionDecl *F);
  bool showsPointee(const VarDecl *Pointer, const Expr *Allocation,
                    const FunctionDecl *In);
  const Expr *privateAllocationIn(const Expr *E);

  /// Follows the address of \p Start, or with \p IsPointer its value. Reaching
  /// \p Root is an escape. So is initializing a local, unless \p FollowsLocals:
  /// the locals of a callee are gone when it returns.
  Use follow(const Expr *Start, bool IsPointer, const FunctionDecl *In,
             bool FollowsLocals, const Expr *Root = nullptr);
  /// What \p Callee does with the object behind \p Holder: a parameter or
  /// local that is a reference or pointer, or `this` if null.
  Use behind(const ValueDecl *Holder, bool IsPointer,
             const FunctionDecl *Callee);

  // In Constructions.cpp.
  /// Whether making a \p T from an lvalue of type \p From only reads that.
  bool onlyCopies(QualType T, QualType From, unsigned Nesting = 0);
  bool onlyCopiesInto(const ParmVarDecl *Parameter, QualType From,
                      unsigned Nesting);

  Configurations &Configs;
  llvm::DenseSet<const Expr *> RecursiveCalls, CopiedArguments, ReturnedValues;
  std::map<const FunctionDecl *, Body> Bodies;
  llvm::DenseMap<std::pair<const ValueDecl *, const FunctionDecl *>, Use> Own;
  std::map<std::tuple<const ValueDecl *, bool, const FunctionDecl *>, Use>
      Summaries;
  unsigned Depth = 0;
};

} // namespace clang::unrecurse

#endif
