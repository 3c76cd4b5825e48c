// Words from the source for the names of steps and values.
#ifndef UNRECURSE_MATCHERS_LOWERING_NAMEHINTS_H
#define UNRECURSE_MATCHERS_LOWERING_NAMEHINTS_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// The name that says most about \p E, such as `left` for `t->left.get()`.
/// Empty if there is none.
std::string keyWordOf(const Expr *E);

/// What tells the call \p Site from the other calls of \p F.
std::string keyWordOf(const CallSite &Site, const Function &F);

/// Words for the step that follows \p Site, such as `AddAfterLeft`.
std::string stepHintAfter(const CallSite &Site, const Function &F);

/// `left_child` and `LEFT_CHILD` give `LeftChild`.
std::string upperCamel(StringRef Name);

} // namespace clang::unrecurse

#endif
