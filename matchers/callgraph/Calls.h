// The edges of the call graph: the functions that a function runs by name,
// destructors and stored lambdas included. IndirectCalls.h has the rest.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_CALLS_H
#define UNRECURSE_MATCHERS_CALLGRAPH_CALLS_H

#include "matchers/ast/UserCode.h"

namespace clang::unrecurse {

struct Call {
  enum class Kind {
    Direct,
    Construction,
    Destruction,
    /// An override, or the function itself where an override may step in.
    Virtual,
    /// A lambda in a `std::function`.
    Stored,
    /// A dependent call that looks as if it came back, but need not.
    Guessed,
    // The kinds from here on are those of IndirectCalls.
    /// Through a pointer or a `std::function` that may hold the callee.
    Pointer,
    /// By the function that `At` hands the callee to.
    Callback,
    /// Through an attribute, or in a part of the AST that no form rewrites.
    Implicit,
    /// The steps of a rewritten function, which the driver runs.
    Steps
  };
  const FunctionDecl *Callee;
  /// The calling expression; null for the end of a variable or a member.
  const Expr *At;
  SourceLocation Where;
  Kind How;

  bool isIndirect() const { return How >= Kind::Pointer; }
  bool isCertain() const {
    return How != Kind::Virtual && How != Kind::Guessed && !isIndirect();
  }
};

std::vector<Call> callsOf(const FunctionDecl *F, const UserCode &Code);

/// The calls in \p Part, which runs as a part of \p F.
std::vector<Call> callsIn(const Stmt *Part, const FunctionDecl *F,
                          const UserCode &Code);

} // namespace clang::unrecurse

#endif
