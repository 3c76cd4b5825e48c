// Recognises a function that only builds a tree, at one place, with a fixed
// number of recursive calls whose results it stores in the node.
//
// Such a function may finish its nodes in any order, if it has no effects. A
// waiting node needs one link to chain it to the next, and another for each
// variable that its calls use.
#ifndef UNRECURSE_MATCHERS_STRUCTURES_TREEBUILDER_H
#define UNRECURSE_MATCHERS_STRUCTURES_TREEBUILDER_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

struct TreeBuilder {
  struct Branch {
    const FieldDecl *Link;
    /// Value is the expression with the call, and Stored is what the source
    /// puts in the link. They differ where a variable holds the value in
    /// between.
    const Expr *Value, *Stored;
  };
  SmallVector<Branch, 2> Branches;
  /// The expression that gives the node as the function's result.
  const Expr *Node = nullptr;
  /// The declarations of the variables that hold the branches' values.
  SmallVector<const DeclStmt *, 2> Dropped;
  /// The variables that the values use, and that differ from call to call.
  SmallVector<const VarDecl *, 1> Kept;
};

std::optional<TreeBuilder> matchTreeBuilder(const Function &F);

} // namespace clang::unrecurse

#endif
