// Finds the functions that may free a node before they visit its children.
//
// The moment of freeing is not observable, so only a later access to the node
// could tell. There is none if each call looks at nothing but the fields of its
// own node, changes no memory, and surely frees that node. A call that met the
// node again would then repeat forever, or free it twice.
#ifndef UNRECURSE_MATCHERS_PASSES_EARLYFREES_H
#define UNRECURSE_MATCHERS_PASSES_EARLYFREES_H

#include "matchers/function/Function.h"

namespace clang::unrecurse {

/// The parameter that points at that node, or null.
const ParmVarDecl *findNodeToFreeEarly(const Function &F);

} // namespace clang::unrecurse

#endif
