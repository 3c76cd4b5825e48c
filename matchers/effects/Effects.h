// What a piece of code may read, write and throw, including what its callees
// do. Memory is divided into places: a variable, a field of any object, or any
// object of a type. Two accesses may alias if their places overlap.
#ifndef UNRECURSE_MATCHERS_EFFECTS_EFFECTS_H
#define UNRECURSE_MATCHERS_EFFECTS_EFFECTS_H

#include "matchers/ast/Syntax.h"
#include <set>

namespace clang::unrecurse {

struct Place {
  /// A field or a variable; null for anything of the type behind a pointer.
  const ValueDecl *Name;
  const Type *Of;
  auto operator<=>(const Place &) const = default;
};

using Places = std::set<Place>;

bool mayOverlap(const Place &A, const Places &Others);

/// Whether an object of type \p Whole may have a \p Part in it, or be one.
bool mayContain(const Type *Whole, const Type *Part);

struct Effects {
  Places Reads, Writes;
  /// Those of Reads and Writes that are reached other than as
  /// `parameter->field` or `this->field`.
  Places Indirect;
  /// Locals of the function itself.
  std::set<const ValueDecl *> LocalReads, LocalWrites;
  /// The variables that it dereferences.
  std::set<const ValueDecl *> Dereferenced;
  /// The types of the fields and globals that it uses and that may point into
  /// an object without owning it.
  std::set<const Type *> Borrowers;
  /// May read and write anything but locals that nothing points at.
  bool Opaque = false;
  /// Does input or output, or accesses a volatile or atomic object.
  bool Observable = false;
  bool Frees = false;
  /// Running out of memory does not count.
  bool MayThrow = false;
  bool MayExit = false;
  /// May drop the last `shared_ptr` to an object that another file has made,
  /// and so run any deleter.
  bool MayRunForeignDeleter = false;
  /// Is undefined or endless for some values, for another reason than that one
  /// of Dereferenced is null. Such code must not run speculatively.
  bool MayTrap = false;

  Effects &operator|=(const Effects &Other);
  /// Adds what a caller sees of its callee.
  void addCallee(const Effects &Callee);
  void addAnything(bool Throws);

  /// Whether it changes only locals, and neither throws nor exits.
  bool isQuiet() const;
  bool isPure() const { return isQuiet() && LocalWrites.empty(); }
  /// Whether the order of the two could be noticed.
  bool conflictsWith(const Effects &Other) const;
};

} // namespace clang::unrecurse

#endif
