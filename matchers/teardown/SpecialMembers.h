// What a class must declare along with a new destructor, so that it is built,
// copied and moved as before.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_SPECIALMEMBERS_H
#define UNRECURSE_MATCHERS_TEARDOWN_SPECIALMEMBERS_H

#include "matchers/ast/Refusal.h"
#include "matchers/ast/UserCode.h"
#include "matchers/effects/ClassUsageIndex.h"

namespace clang::unrecurse {

struct SpecialMembers {
  bool DefaultConstructor = false;
  bool CopyConstructor = false;
  bool MoveConstructor = false;
  bool CopyAssignment = false;
  bool MoveAssignment = false;
  /// The class stays an aggregate, and loses moves that nothing uses.
  bool DropsMoves = false;
  /// It is used as an aggregate, which the new constructors forbid from C++20.
  bool EndsAggregateLater = false;
};

/// \p Class is as written, and declares no destructor.
SpecialMembers membersToDeclare(const CXXRecordDecl *Class,
                                const ClassUsageIndex &Usage,
                                const UserCode &Code, Verdict &Outcome);

/// Whether a constant expression can destroy a \p Class.
bool hasConstexprDestructor(const CXXRecordDecl *Class);

} // namespace clang::unrecurse

#endif
