// Derives names for steps and variables from the names in the source.
#ifndef UNRECURSE_MATCHERS_LOWERING_NAMEHINTS_H
#define UNRECURSE_MATCHERS_LOWERING_NAMEHINTS_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// The name that says most about \p E, such as `left` for `t->left.get()`.
/// Empty if there is none.
std::string nameHintFor(const Expr *E);

/// A word that tells the call \p Site from the other calls of \p F.
std::string nameHintFor(const CallSite &Site, const Function &F);

/// A name for the step that \p Site resumes at, such as `AddAfterLeft`.
std::string stepHintAfter(const CallSite &Site, const Function &F);

/// `left_child` and `LEFT_CHILD` give `LeftChild`.
std::string upperCamel(StringRef Name);

} // namespace clang::unrecurse

#endif
