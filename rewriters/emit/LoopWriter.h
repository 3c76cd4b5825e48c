// Writes a plan that has a single step as a loop, in which a recursive call
// assigns the parameters and starts the next iteration.
#ifndef UNRECURSE_REWRITERS_EMIT_LOOPWRITER_H
#define UNRECURSE_REWRITERS_EMIT_LOOPWRITER_H

#include "rewriters/emit/BlockWriter.h"

namespace clang::unrecurse {

/// Does the work that followed a recursive call before it instead: into an
/// accumulator, or into the hole of a new node.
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
  using LazyText = llvm::function_ref<std::string()>;
  /// Returns from the function. \p Text spells \p Base as a result. An
  /// accumulator needs no Base.
  virtual std::string finish(const Value &Base, LazyText Text) = 0;

protected:
  std::string returnBuilt() const {
    return InHelper ? "return;\n" : "return " + builtResult() + ";\n";
  }

  FunctionEmitter &FE;
};

std::unique_ptr<DeferredWork> makeAccumulator(FunctionEmitter &FE);
/// \p Name is that of the pointer to the hole.
std::unique_ptr<DeferredWork> makeHole(FunctionEmitter &FE, std::string Name);

/// Null for plain tail calls.
std::unique_ptr<DeferredWork> deferredWorkOf(FunctionEmitter &FE);

/// Whether attaching the node of \p Work leaves its variable empty.
bool movesNode(const PostCallOp &Work);

class LoopWriter : public BlockWriter {
public:
  /// \p Work is null for plain tail calls.
  LoopWriter(FunctionEmitter &FE, std::unique_ptr<DeferredWork> Work);
  /// The loop and its state.
  std::string body();
  std::string withState(const std::string &Loop) {
    return Work ? Work->surround(Loop) : Loop;
  }

protected:
  /// Gives the parameters their next values.
  std::string advance(const Op &Call);
  std::string call(const Op &Call) override;
  std::string leave(const Op &Return) override;
  bool keepsReturn(const Op &Return) const override;
  std::string special(const Op &Defer) override;

  std::unique_ptr<DeferredWork> Work;
  /// The variable that counts the iterations, if there is a depth limit.
  std::string Depth;
  bool AfterLoop = false;

private:
  std::string writeLoop(const Block &Ops);

  /// A node that the arguments of the next call use, and the statements that
  /// move from it after those uses.
  Variables Moving;
  std::string Move;
};

} // namespace clang::unrecurse

#endif
