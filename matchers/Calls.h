// The edges of the call graph: every function that a function may run,
// destructors and stored lambdas included.
#ifndef UNRECURSE_MATCHERS_CALLS_H
#define UNRECURSE_MATCHERS_CALLS_H

#include "matchers/UserCode.h"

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
    Guessed
  };
  const FunctionDecl *Callee;
  /// The calling expression; null for the end of a variable or a member.
  const Expr *At;
  SourceLocation Where;
  Kind How;

  bool isCertain() const {
    return How != Kind::Virtual && How != Kind::Guessed;
  }
};

std::vector<Call> callsOf(const FunctionDecl *F, const UserCode &Code);

/// Whether \p E, a call of \p Method, reaches just that body in every program.
bool hasCertainTarget(const Expr *E, const CXXMethodDecl *Method,
                      const UserCode &Code);

} // namespace clang::unrecurse

#endif
