// Recognises a result that is assigned to a link of the node being returned.
//
//   node->next = f(rest);     ->   *hole = node;
//   return node;                   hole = &node->next;
//
// The loop stores each link before the deeper calls have run. That is right if
// they cannot see the link, or if it is given the value that it had; and no
// node is reached twice, since the first store must then be the one that lasts.
#ifndef UNRECURSE_MATCHERS_TAILS_LINKS_H
#define UNRECURSE_MATCHERS_TAILS_LINKS_H

#include "matchers/tails/PostCallOp.h"

namespace clang::unrecurse {

/// \p S is a statement that \p Return follows.
std::optional<PostCallOp> matchLink(const Stmt *S, const ReturnStmt *Return,
                                    const Function &F);

/// Whether the call made the node of the Attach \p Work, and shows it to
/// nobody.
bool isPrivateNode(const PostCallOp &Work, const Function &F);

/// Whether the Attach steps among \p All may store early.
bool canLinkEarly(ArrayRef<const PostCallOp *> All, const Function &F);

} // namespace clang::unrecurse

#endif
