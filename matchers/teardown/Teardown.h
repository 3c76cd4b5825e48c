// The plan for a group whose cycle runs through destructors.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_TEARDOWN_H
#define UNRECURSE_MATCHERS_TEARDOWN_TEARDOWN_H

#include "matchers/function/Function.h"
#include "matchers/teardown/SpecialMembers.h"

namespace clang::unrecurse {

/// A class whose destructor gets new statements. For a template, all
/// declarations here are those of its text.
struct Owner {
  const CXXRecordDecl *Class = nullptr;
  /// The definition; null where the destructor is implicit.
  const CXXDestructorDecl *Destructor = nullptr;
  /// The members that lead to further nodes, in the order of their destruction.
  SmallVector<const FieldDecl *, 2> Links;
  /// The adjacent statements that the new ones replace. Without any, the new
  /// ones go last.
  ArrayRef<const Stmt *> Replaced;
  /// The old statements get a block, so that their locals are destroyed before
  /// the loop.
  bool EnclosesBody = false;
  SpecialMembers Declared;
  bool NeedsConstexpr = false;
};

struct Teardown {
  enum class Method {
    /// A list, first node first.
    Forward,
    /// A list, last node first.
    Backward,
    /// A binary tree, each node before those below it.
    TopDown,
    /// A tree with a fixed number of links, each node after those below it.
    BottomUp,
    /// The same for a tree with a sequence of children.
    Sequence,
    /// Any structure, in no particular order, by the support code.
    Disposal
  };
  enum class Pointer { Raw, Unique, Shared };

  Method How = Method::Disposal;
  /// Only a Disposal has more than one.
  SmallVector<Owner, 1> Owners;

  Pointer Link = Pointer::Unique;
  /// Whether the program can tell in which order the nodes are destroyed.
  bool Ordered = false;
  /// The members that are destroyed before the links, in that order.
  SmallVector<const FieldDecl *, 1> Early;

  /// For a Disposal: the `delete`, `reset()` and `clear()` on the cycle.
  SmallVector<const Expr *, 2> Releases;
};

bool runsThroughDestructor(const Group &G);

Teardown planTeardown(const Group &G, Unit &TheUnit, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
