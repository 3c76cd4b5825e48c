// What the planners in this folder share: the classes whose destructors are on
// the cycle, and the checks that they have in common.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_TEARDOWNCONTEXT_H
#define UNRECURSE_MATCHERS_TEARDOWN_TEARDOWNCONTEXT_H

#include "matchers/ast/Types.h"
#include "matchers/effects/destruction/Destruction.h"
#include "matchers/effects/destruction/Releases.h"
#include "matchers/teardown/ListCopy.h"
#include "matchers/teardown/Teardown.h"

namespace clang::unrecurse {

struct TeardownContext {
  TeardownContext(const Group &G, Unit &TheUnit);

  /// The classes that must be judged for \p Written: its instantiations, and
  /// the template itself if other files may make more.
  ClassUsageIndex::Classes variantsOf(const CXXRecordDecl *Written) const;
  /// The fields of \p Written that are on the cycle, last one first.
  SmallVector<const FieldDecl *, 2>
  fieldsOnCycle(const CXXRecordDecl *Written) const;
  DestructorPurity purity() const {
    return {Usage, Classes, TheUnit.Assume.PlainValues};
  }

  const Group &G;
  Unit &TheUnit;
  const ClassUsageIndex &Usage;
  /// As written, in source order.
  SmallVector<const CXXRecordDecl *, 2> Classes;
};

/// An Owner for \p Written, with its destructor and nothing planned yet.
Owner ownerFor(const CXXRecordDecl *Written);

/// The field of \p Variant that stands for \p Written.
const FieldDecl *fieldIn(const CXXRecordDecl *Variant,
                         const FieldDecl *Written);

/// Whether a member of type \p T can be destroyed ahead of its node, by moving
/// its value out. The move must not fail, and what it leaves behind must have a
/// pure destructor.
bool canDestroyByMove(QualType T, const TeardownContext &S);

/// Whether the written class \p Class is initialised as an aggregate, library
/// code included, is asked whether it is one, or is named in a function
/// template that is not instantiated and so may do either.
bool isUsedAsAggregate(const CXXRecordDecl *Class, const UserCode &Code);

/// Refuses if another configuration may give \p Class a member or a base that
/// has a destructor, or one of \p Links another type.
void checkOtherMembers(const CXXRecordDecl *Class,
                       ArrayRef<const FieldDecl *> Links,
                       const TeardownContext &S, Verdict &Outcome);

/// If a list copy throws, a loop destroys the finished nodes whole, where the
/// recursion destroyed only their members, the last node's first. Refuses if a
/// program could tell the two apart.
void checkUnwinding(const ListCopy &Plan, const TeardownContext &S,
                    Verdict &Outcome);

/// A loop in the destructor of the one class on the cycle. None if the links
/// do not suit one; \p Outcome has a reason if something else stands in the
/// way.
std::optional<Teardown> planUnlinkingLoop(const TeardownContext &S,
                                          Verdict &Outcome);

/// Hands each link to the support code. Right only if all the destructors are
/// pure.
Teardown planDisposal(const TeardownContext &S, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
