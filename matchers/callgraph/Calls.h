// The direct edges of the call graph, including those to destructors and to
// lambdas in a `std::function`. indirect/IndirectCalls.h has the other edges.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_CALLS_H
#define UNRECURSE_MATCHERS_CALLGRAPH_CALLS_H

#include "matchers/ast/UserCode.h"

namespace clang::unrecurse {

struct Call {
  enum class Kind {
    Direct,
    Construction,
    Destruction,
    /// A virtual call, to one of the functions that it may dispatch to.
    Virtual,
    /// A lambda in a `std::function`.
    Stored,
    /// A dependent call that looks recursive, but may not be once instantiated.
    Guessed,
    // Only IndirectCalls produces the kinds from here on.
    /// Through a pointer or a `std::function` that may hold the callee.
    Pointer,
    /// Made by the function that `At` passes the callee to.
    Callback,
    /// Through an attribute, or in a part of the AST that no form rewrites.
    Implicit,
    /// The steps of a rewritten function, which the driver runs.
    Steps
  };
  const FunctionDecl *Callee;
  /// The calling expression; null where a variable or member is destroyed.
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

/// The name of the standard class that \p F is a member of, or "".
StringRef stdClassOf(const FunctionDecl *F);

} // namespace clang::unrecurse

#endif
