// What other configurations may make of the class of a node.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_OTHERMEMBERS_H
#define UNRECURSE_MATCHERS_TEARDOWN_OTHERMEMBERS_H

#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

/// Refuses if another configuration may give \p Class a member or a base that
/// has a destructor, or one of \p Links another type.
void checkOtherMembers(const CXXRecordDecl *Class,
                       ArrayRef<const FieldDecl *> Links,
                       const TeardownContext &S, Verdict &Outcome);

} // namespace clang::unrecurse

#endif
