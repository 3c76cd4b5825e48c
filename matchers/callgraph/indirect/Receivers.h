// What a function that the user did not define here may do with the callables
// that it is handed.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_RECEIVERS_H
#define UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_RECEIVERS_H

#include "matchers/ast/UserCode.h"
#include "llvm/ADT/SetVector.h"
#include <map>

namespace clang::unrecurse {

struct Receiver {
  /// It may call them before it returns, in a way that callsOf does not show.
  bool Calls = false;
  /// It has them called later, or on another stack.
  bool Defers = false;
  /// It may put them into a `std::function`.
  bool Wraps = false;
  /// The user's functions that it calls by name.
  llvm::SmallSetVector<const FunctionDecl *, 2> Reached;
  /// The library functions that it calls by name; set only in bodyOf.
  SmallVector<const FunctionDecl *, 4> Callees;
};

/// Whether \p F is neither defined here nor a builtin without callbacks.
bool hasUnknownBody(const FunctionDecl *F);

class Receivers {
public:
  explicit Receivers(const UserCode &Code) : Code(Code) {}

  const Receiver &of(const FunctionDecl *F);

private:
  /// What \p F does itself, without the library functions that it calls.
  const Receiver &bodyOf(const FunctionDecl *F);

  const UserCode &Code;
  std::map<const FunctionDecl *, Receiver> Bodies, Summaries;
};

} // namespace clang::unrecurse

#endif
