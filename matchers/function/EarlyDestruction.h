// A tail call drops its caller's variables before the deeper calls have run,
// where the source destroys them afterwards. That takes two proofs: that the
// destruction cannot be observed, and that nothing uses the memory it frees.
#ifndef UNRECURSE_MATCHERS_FUNCTION_EARLYDESTRUCTION_H
#define UNRECURSE_MATCHERS_FUNCTION_EARLYDESTRUCTION_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// Whether the local or parameter \p Var may be destroyed once the arguments
/// of \p Site have been evaluated.
bool canDestroyBefore(const CallSite &Site, const VarDecl *Var,
                      const Function &F);

/// The same for any value of type \p T, wherever its contents come from.
bool canDestroyEarly(QualType T, const Function &F);

/// Whether a call of \p F may reach a \p Node other than through its owner.
bool mayBorrowNode(QualType Node, const Function &F);

/// Whether a \p T is or contains a smart pointer.
bool holdsOwner(QualType T);

/// Whether all calls may share one \p T, where each had its own copy.
bool canElideCopy(QualType T, const Function &F);

} // namespace clang::unrecurse

#endif
