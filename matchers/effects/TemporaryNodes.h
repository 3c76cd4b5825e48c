// Nodes that are built as a temporary and then moved to the heap, as in
// `make_shared<Node>(Node{key, left, right})`. That is the usual way to
// allocate an aggregate before C++20.
#ifndef UNRECURSE_MATCHERS_EFFECTS_TEMPORARYNODES_H
#define UNRECURSE_MATCHERS_EFFECTS_TEMPORARYNODES_H

#include "matchers/effects/EffectAnalysis.h"

namespace clang::unrecurse {

/// The list or the construction that initializes the temporary, if the `new` or
/// the factory call \p Allocation makes its object from one of the same class.
/// Null otherwise. It works on the text of a template too.
const Expr *temporaryNodeIn(const Expr *Allocation);

/// Whether a \p T is moved, copied and destroyed member by member, with no code
/// of the user's. A temporary and its successor are then as good as one object.
bool movesMemberwise(QualType T, EffectAnalysis &Analysis);

} // namespace clang::unrecurse

#endif
