// Whether a translation unit depends on a class being an aggregate.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_AGGREGATES_H
#define UNRECURSE_MATCHERS_TEARDOWN_AGGREGATES_H

#include "matchers/ast/UserCode.h"

namespace clang::unrecurse {

/// Whether the written class \p Class is initialised as an aggregate, library
/// code included, is asked whether it is one, or is named in a function
/// template that is not instantiated and so may do either.
bool isUsedAsAggregate(const CXXRecordDecl *Class, const UserCode &Code);

} // namespace clang::unrecurse

#endif
