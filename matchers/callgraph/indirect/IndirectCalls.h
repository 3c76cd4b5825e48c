// The edges of the call graph that callsOf leaves out: calls through pointers,
// callbacks from code without a body here, and calls that have no expression.
// They are reported, but take no part in the groups that are rewritten.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_INDIRECTCALLS_H
#define UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_INDIRECTCALLS_H

#include "matchers/callgraph/indirect/Flow.h"

namespace clang::unrecurse {

class IndirectCalls {
public:
  IndirectCalls(const UserCode &Code, ASTContext &Ctx);

  /// Appends the indirect calls of \p F to \p Calls, which holds its direct
  /// ones. The new callees may have no body.
  void addTo(std::vector<Call> &Calls, const FunctionDecl *F);

  /// The rewritten function whose steps \p F is; otherwise F itself.
  const FunctionDecl *ownerOf(const FunctionDecl *F) const {
    return Owners.lookup_or(F, F);
  }

  const Flow &pointers() const { return Pointers; }

private:
  void addSteps(const FunctionDecl *Wrapper);
  void addImplicitCalls(const Stmt *S, const FunctionDecl *F,
                        std::vector<Call> &Calls) const;
  void addErasedMembers(const CXXDestructorDecl *F, ArrayRef<Call> Direct,
                        std::vector<Call> &Calls);
  const FunctionDecl *aliasTarget(const FunctionDecl *F) const;

  const UserCode &Code;
  Flow Pointers;
  /// The steps that each wrapper may have its driver run.
  llvm::DenseMap<const FunctionDecl *, std::vector<Call>> Steps;
  llvm::DenseMap<const FunctionDecl *, const FunctionDecl *> Owners;
};

} // namespace clang::unrecurse

#endif
