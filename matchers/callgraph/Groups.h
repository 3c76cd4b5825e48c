// Finds the groups of functions that call each other: the strongly connected
// components of the call graph, mapped back to the text that the user wrote.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_GROUPS_H
#define UNRECURSE_MATCHERS_CALLGRAPH_GROUPS_H

#include "matchers/callgraph/Calls.h"

namespace clang::unrecurse {

/// A call that lies on a cycle.
struct CycleCall : Call {
  /// The instantiation that makes the call, and its pattern.
  const FunctionDecl *Caller;
  const FunctionDecl *CallerPattern;
  /// Null where the call goes into library code.
  const FunctionDecl *CalleePattern;
};

struct Group {
  /// In source order. Never library code.
  std::vector<const FunctionDecl *> Patterns;
  std::vector<CycleCall> Calls;
  /// Every cycle has a virtual, dependent or indirect call in it.
  bool OnlyPossible = true;
};

/// All groups, in source order.
std::vector<Group> findGroups(const UserCode &Code, ASTContext &Ctx);

/// The components in which an indirect call lies on a cycle, in source order.
/// They may contain groups of findGroups, and are never rewritten.
std::vector<Group> findIndirectGroups(const UserCode &Code, ASTContext &Ctx);

} // namespace clang::unrecurse

#endif
