// Recognises a function that only frees a list or a tree: it follows some links
// of every node, and frees the node and what that holds.
//
// With --assume=distinct-nodes, the nodes may be freed in any order, and their
// links may be overwritten on the way.
#ifndef UNRECURSE_MATCHERS_STRUCTURES_FREEFUNCTION_H
#define UNRECURSE_MATCHERS_STRUCTURES_FREEFUNCTION_H

#include "matchers/function/Function.h"
#include "llvm/ADT/SetVector.h"

namespace clang::unrecurse {

struct FreeFunction {
  const ParmVarDecl *Node = nullptr;
  llvm::SmallSetVector<const FieldDecl *, 2> Links;
  /// The statements that free one node.
  SmallVector<const Stmt *, 4> Disposal;
  /// The last link chains siblings, and is not followed from the root.
  bool SkipsRootSiblings = false;
};

std::optional<FreeFunction> matchFreeFunction(const Function &F);

} // namespace clang::unrecurse

#endif
