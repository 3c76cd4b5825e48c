// Where nested loops declare the references that give variables their old
// names.
//
//   for (const Tree *treePtr = &firstTree;;) {
//     auto &tree = *treePtr;
//     assert(tree.size > 0);
#ifndef UNRECURSE_REWRITERS_EMIT_ALIASSCOPES_H
#define UNRECURSE_REWRITERS_EMIT_ALIASSCOPES_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

struct AliasScopes {
  /// The aliases that are declared just before an operation.
  llvm::DenseMap<const Op *, Variables> Declared;
  /// Those that are in scope there, and still refer to the right object.
  llvm::DenseMap<const Op *, Variables> Usable;
};

/// Returns nothing if the loops of \p P have no place for one of \p Aliased.
std::optional<AliasScopes> findAliasScopes(const Plan &P,
                                           const Variables &Aliased);

} // namespace clang::unrecurse

#endif
