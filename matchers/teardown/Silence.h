// Destruction is silent if it does nothing but give back memory, and looks at
// nothing but the object that ends. Silent objects may end in any order, also
// after their owners.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_SILENCE_H
#define UNRECURSE_MATCHERS_TEARDOWN_SILENCE_H

#include "matchers/Survey.h"

namespace clang::unrecurse {

/// The first thing found that could show the order of destruction.
struct Noise {
  SourceLocation Where;
  /// A clause, such as "'log' has a destructor with effects".
  std::string What;
  /// Whether `--assume=plain-values` would silence it.
  bool IsInValue = true;
};

class Silence {
public:
  /// With \p PlainValues, only the written classes in \p Nodes are looked at.
  Silence(const Survey &Seen, ArrayRef<const CXXRecordDecl *> Nodes,
          bool PlainValues)
      : Seen(Seen), Nodes(Nodes), PlainValues(PlainValues) {}

  std::optional<Noise> ofClass(const CXXRecordDecl *Class);
  std::optional<Noise> ofField(const FieldDecl *Field);
  /// What ends after the fields: the bases, and the object's own memory.
  std::optional<Noise> ofBases(const CXXRecordDecl *Class);
  /// \p S is part of a destructor.
  std::optional<Noise> ofStatement(const Stmt *S);

private:
  std::optional<Noise> ofFunction(const FunctionDecl *F);
  std::optional<Noise> ofType(QualType T, const Noise &Otherwise);
  std::optional<Noise> ofPointee(QualType T, bool Shared,
                                 const Noise &Otherwise);
  bool isHarmless(const Stmt *S);
  bool isHarmlessCall(const CallExpr *E);

  const Survey &Seen;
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
