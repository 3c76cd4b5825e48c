// From C++17 on, `new T(f())` allocates before it calls `f`. Steps allocate
// afterwards, which an `operator new` of the user's can make visible.
#ifndef UNRECURSE_MATCHERS_LOWERING_ALLOCATORS_H
#define UNRECURSE_MATCHERS_LOWERING_ALLOCATORS_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// Whether the allocator of \p New is seen to do more than hand out memory, in
/// a way that tells whether it runs before or after calls that do \p Deeper.
bool showsLateAllocation(const Expr *New, const Function &F,
                         const Effects &CalleeEffects);

} // namespace clang::unrecurse

#endif
