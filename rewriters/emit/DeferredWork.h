// Writes the work that the source did after its recursive calls, so that a loop
// does it before them: into an accumulator, or into the hole of a new node.
#ifndef UNRECURSE_REWRITERS_EMIT_DEFERREDWORK_H
#define UNRECURSE_REWRITERS_EMIT_DEFERREDWORK_H

#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

class DeferredWork {
public:
  explicit DeferredWork(FunctionEmitter &FE) : FE(FE) {}
  virtual ~DeferredWork() = default;

  /// A variable that is carried from one iteration to the next.
  struct State {
    std::string Declaration, Name, First;
  };
  virtual SmallVector<State, 2> state() = 0;
  /// Puts the declarations of the state in front of the \p Loop.
  virtual std::string surround(const std::string &Loop) {
    std::string Lines;
    for (const State &Each : state())
      Lines += Each.Declaration + " = " + Each.First + ";\n";
    return Lines + Loop;
  }
  virtual std::string step(const PostCallOp &Work) = 0;
  /// What step() would assign, where the state is one value; else empty.
  virtual std::string nextValue(const PostCallOp &) { return ""; }
  /// The variable in which surround() has the result built up; empty if
  /// finish() computes it. A helper leaves returning it to its caller.
  virtual std::string builtResult() const { return ""; }
  bool InHelper = false;
  /// Returns from the function. \p Text spells \p Base as a result.
  virtual std::string finish(const Value &Base,
                             llvm::function_ref<std::string()> Text) = 0;

protected:
  std::string returnBuilt() const {
    return InHelper ? "return;\n" : "return " + builtResult() + ";\n";
  }

  FunctionEmitter &FE;
};

std::unique_ptr<DeferredWork> makeAccumulator(FunctionEmitter &FE);
/// \p Name is that of the pointer to the hole.
std::unique_ptr<DeferredWork> makeHole(FunctionEmitter &FE,
                                       const std::string &Name);
inline const std::string &holeName(FunctionEmitter &FE) {
  return FE.Name.shared("hole");
}

/// Null for plain tail calls.
inline std::unique_ptr<DeferredWork> deferredWorkOf(FunctionEmitter &FE) {
  const PostCallOp *First = FE.P.Tails.firstWork();
  if (!First)
    return nullptr;
  return First->isHole() ? makeHole(FE, holeName(FE)) : makeAccumulator(FE);
}

/// The node that the Fill \p Work makes, with nothing in its link.
std::string nodeWithoutRest(FunctionEmitter &FE, const PostCallOp &Work);

/// Whether attaching the node of \p Work leaves its variable empty.
bool movesNode(const PostCallOp &Work);

} // namespace clang::unrecurse

#endif
