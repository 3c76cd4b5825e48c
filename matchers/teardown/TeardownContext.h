// What the planners of a teardown share: the classes on the cycle.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_TEARDOWNCONTEXT_H
#define UNRECURSE_MATCHERS_TEARDOWN_TEARDOWNCONTEXT_H

#include "matchers/teardown/DestructorPurity.h"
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

/// \p Written with its destructor, and nothing planned yet.
Owner ownerFor(const CXXRecordDecl *Written);

/// The field of \p Variant that stands for \p Written.
const FieldDecl *fieldIn(const CXXRecordDecl *Variant,
                         const FieldDecl *Written);

/// A loop in the destructor of the one class on the cycle. None if the links
/// do not suit one; \p Outcome has a reason if something else stands in the
/// way.
std::optional<Teardown> planUnlinkingLoop(const TeardownContext &S,
                                          Verdict &Outcome);

/// Hands each link to the support code. Right only if all nodes are silent.
Teardown planDisposal(const TeardownContext &S, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
