// The analysis of what destruction does. `stepsOfDestroying` says what standard
// owners and containers destroy, and which derived classes and deleters may
// take part. Three questions are answered from its steps:
//
// - what destruction reads, writes and throws: EffectAnalysis::ofDestroying;
// - whether the order of destruction can be observed: DestructorPurity;
// - if so, what else the destructors can see: DestructorAccessInfo.
#ifndef UNRECURSE_MATCHERS_EFFECTS_DESTRUCTION_DESTRUCTION_H
#define UNRECURSE_MATCHERS_EFFECTS_DESTRUCTION_DESTRUCTION_H

#include "matchers/effects/ClassUsageIndex.h"

namespace clang::unrecurse {

struct DestructionStep {
  enum class Kind {
    /// Destroys a Type that is no standard owner or container.
    Object,
    /// Destroys a Type that derives from the class that was pointed at.
    DerivedObject,
    /// Destroys any class that another file derives from Type.
    UnknownDerived,
    /// Gives up a `shared_ptr` to a Type.
    SharedRelease,
    /// Runs the deleter that a `shared_ptr` to a Type was given.
    CustomDeleter
  };
  Kind Is;
  QualType Type;
  /// An owner or a container holds the object, and may free its memory.
  bool IsHeld = true;
  /// The virtual destructor, or the place where the deleter is given.
  SourceLocation Where;
};
using DestructionSteps = SmallVector<DestructionStep, 4>;

DestructionSteps stepsOfDestroying(QualType T, const ClassUsageIndex &Usage);
/// For `delete`, a `unique_ptr`, or with \p Shared a `shared_ptr`.
DestructionSteps stepsOfDeleting(QualType Pointee, bool Shared,
                                 const ClassUsageIndex &Usage);

/// Whether another configuration may give \p F another body.
bool mayHaveOtherBody(const FunctionDecl *F, Configurations &Configs);

/// The first thing found that could show the order of destruction.
struct ObservableEffect {
  SourceLocation Where;
  /// A clause, such as "'log' has a destructor with effects".
  std::string What;
  /// Whether `--assume=plain-values` would rule it out.
  bool IsInValue = true;
};

/// Destruction is pure if it only frees memory, and only looks at the object
/// that is destroyed. Such objects may be destroyed in any order, also after
/// their owners. Each query returns nothing if the destruction is pure.
class DestructorPurity {
public:
  /// \p Nodes are the classes of the linked structure, as written. With \p
  /// PlainValues, all other classes are taken to be pure.
  DestructorPurity(const ClassUsageIndex &Usage,
                   ArrayRef<const CXXRecordDecl *> Nodes, bool PlainValues)
      : Usage(Usage), Nodes(Nodes), PlainValues(PlainValues) {}

  using Result = std::optional<ObservableEffect>;
  Result ofClass(const CXXRecordDecl *Class);
  Result ofField(const FieldDecl *Field);
  /// What follows the fields: destroying the bases, and freeing the object.
  Result ofBases(const CXXRecordDecl *Class);
  /// \p Root is a part of a destructor.
  Result ofStatement(const Stmt *Root);

private:
  Result ofDestructor(const CXXRecordDecl *Class);
  Result ofFunction(const FunctionDecl *F);
  /// These report \p Otherwise where they have no more telling reason.
  Result ofType(QualType T, const ObservableEffect &Otherwise);
  Result ofSteps(const DestructionSteps &Steps,
                 const ObservableEffect &Otherwise);
  Result ofObject(QualType T, const ObservableEffect &Otherwise);
  bool isVaryingAlias(QualType T) const;
  bool isPureDelete(QualType Pointer);
  bool isPureNode(const Stmt *S);
  bool isPureCall(const CallExpr *E);

  const ClassUsageIndex &Usage;
  ArrayRef<const CXXRecordDecl *> Nodes;
  bool PlainValues;
  /// The classes and functions that are being examined, or are known to be
  /// pure.
  llvm::SmallPtrSet<const Decl *, 16> Presumed;
};

/// What destructors with effects can see besides their own object. A loop keeps
/// the order of those effects, but changes links, and destroys the pure parts
/// of other nodes at another time.
class DestructorAccessInfo {
public:
  DestructorAccessInfo(const ClassUsageIndex &Usage,
                       ArrayRef<const CXXRecordDecl *> NodeClasses)
      : Usage(Usage), NodeClasses(NodeClasses) {}

  void addStatement(const Stmt *Root);
  /// A dependent type adds nothing, since its instantiations are added too.
  void addDestruction(QualType T, SourceLocation Where);

  // Each of these is the first place of its kind, or invalid.
  /// Runs code that is not visible.
  SourceLocation Unknown;
  /// Handles a node, or a link to one.
  SourceLocation Nodes;
  /// Uses a stored pointer, reference or view, or a count of owners.
  SourceLocation Borrowed;
  /// Gives up a `shared_ptr`, which its other holders can notice.
  SourceLocation Shared;

private:
  void addNode(const Stmt *Each);
  void addMention(const Expr *E, const ValueDecl *Named);
  void addCall(const Expr *E, const FunctionDecl *Callee);
  void addLibraryCall(const Expr *E, const FunctionDecl *Callee);
  void addFunction(const FunctionDecl *F, SourceLocation Where);
  void addOperations(QualType T, SourceLocation Where);
  void addDeletion(QualType T, SourceLocation Where);
  void addSteps(const DestructionSteps &Steps, SourceLocation Where);
  void addObject(QualType T, SourceLocation Where);
  bool leadsToNode(QualType T) const;

  const ClassUsageIndex &Usage;
  ArrayRef<const CXXRecordDecl *> NodeClasses;
  llvm::SmallPtrSet<const Decl *, 16> Visited;
  /// Names whose value is not followed: `a` in `a.b` and in `delete a`.
  llvm::SmallPtrSet<const Expr *, 16> Unfollowed;
};

} // namespace clang::unrecurse

#endif
