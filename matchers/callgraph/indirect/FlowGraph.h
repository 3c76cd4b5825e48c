// The constraint graph of Flow: sets of functions, and inclusions between them.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_FLOWGRAPH_H
#define UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_FLOWGRAPH_H

#include "matchers/ast/Syntax.h"
#include "llvm/ADT/SetVector.h"
#include <deque>

namespace clang::unrecurse {

struct Targets {
  llvm::SmallSetVector<const FunctionDecl *, 2> Functions;
  /// Also any function of the right type whose address is taken.
  bool Unknown = false;
  /// Also any that was handed to another translation unit.
  bool Foreign = false;

  /// Adds \p Other, and returns whether that changed anything.
  bool add(const Targets &Other);
};

/// A variable, field, parameter or result, and all that it ever holds.
struct Holder {
  Targets Held;
  llvm::SmallSetVector<Holder *, 2> Successors;
  /// Null for the result of a call through a pointer.
  const Decl *Declaration = nullptr;
  /// Whether it gets a value other than as the argument of a direct call.
  bool Assigned = false;
};

/// Where the value of an expression comes from.
struct Sources : Targets {
  SmallVector<Holder *, 2> Holders;

  bool empty() const {
    return Functions.empty() && Holders.empty() && !Unknown && !Foreign;
  }
  static Sources unknown() {
    Sources Any;
    Any.Unknown = true;
    return Any;
  }
  static Sources of(Holder &From) {
    Sources Held;
    Held.Holders.push_back(&From);
    return Held;
  }
  /// The union of the sources, as far as the graph has been solved.
  Targets targets() const;
};

class FlowGraph {
public:
  /// The holder of a function is that of its result.
  Holder &holderOf(const Decl *D);
  /// The result of a call through a pointer.
  Holder &resultOf(const Expr *Call);

  const std::deque<Holder> &holders() const { return Holders; }

  /// Both make \p To include \p From; only assign marks it as Assigned.
  void pass(const Sources &From, Holder &To);
  void assign(const Sources &From, Holder &To);

  /// Propagates until every holder has all that its predecessors have.
  void solve();

private:
  std::deque<Holder> Holders;
  llvm::DenseMap<llvm::PointerUnion<const Decl *, const Expr *>, Holder *>
      Index;
  llvm::SetVector<Holder *> Changed;
};

} // namespace clang::unrecurse

#endif
