// Destruction is silent if it does nothing but give back memory, and looks at
// nothing but the object that ends. Silent objects may end in any order, also
// after their owners.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_DESTRUCTORPURITY_H
#define UNRECURSE_MATCHERS_TEARDOWN_DESTRUCTORPURITY_H

#include "matchers/effects/ClassUsageIndex.h"

namespace clang::unrecurse {

/// The first thing found that could show the order of destruction.
struct ObservableEffect {
  SourceLocation Where;
  /// A clause, such as "'log' has a destructor with effects".
  std::string What;
  /// Whether `--assume=plain-values` would silence it.
  bool IsInValue = true;
};

class DestructorPurity {
public:
  /// With \p PlainValues, only the written classes in \p Nodes are looked at.
  DestructorPurity(const ClassUsageIndex &Usage,
                   ArrayRef<const CXXRecordDecl *> Nodes, bool PlainValues)
      : Usage(Usage), Nodes(Nodes), PlainValues(PlainValues) {}

  std::optional<ObservableEffect> ofClass(const CXXRecordDecl *Class);
  std::optional<ObservableEffect> ofField(const FieldDecl *Field);
  /// What ends after the fields: the bases, and the object's own memory.
  std::optional<ObservableEffect> ofBases(const CXXRecordDecl *Class);
  /// \p S is part of a destructor.
  std::optional<ObservableEffect> ofStatement(const Stmt *S);

private:
  std::optional<ObservableEffect> ofFunction(const FunctionDecl *F);
  std::optional<ObservableEffect> ofType(QualType T,
                                         const ObservableEffect &Otherwise);
  std::optional<ObservableEffect> ofPointee(QualType T, bool Shared,
                                            const ObservableEffect &Otherwise);
  bool isHarmless(const Stmt *S);
  bool isHarmlessCall(const CallExpr *E);

  const ClassUsageIndex &Usage;
  ArrayRef<const CXXRecordDecl *> Nodes;
  bool PlainValues;
  /// Classes and functions that are being looked at, or are known as silent.
  llvm::SmallPtrSet<const Decl *, 16> Presumed;
};

/// The field of `*this` that \p E names, or null.
const FieldDecl *ownField(const Expr *E);

/// The owner or container that \p S empties, by `reset()`, `clear()` or
/// `= nullptr`; null for anything else.
const Expr *emptiedBy(const Stmt *S);

} // namespace clang::unrecurse

#endif
