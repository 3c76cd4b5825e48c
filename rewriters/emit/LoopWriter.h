// Writes a plan that has a single step as a loop, in which a recursive call
// assigns the parameters and starts the next iteration.
#ifndef UNRECURSE_REWRITERS_EMIT_LOOPWRITER_H
#define UNRECURSE_REWRITERS_EMIT_LOOPWRITER_H

#include "rewriters/emit/BlockWriter.h"
#include "rewriters/emit/DeferredWork.h"

namespace clang::unrecurse {

class LoopWriter : public BlockWriter {
public:
  /// \p Work is null for plain tail calls.
  LoopWriter(FunctionEmitter &FE, std::unique_ptr<DeferredWork> Work);
  /// The loop and its state.
  std::string body();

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
  const Variable *Moving = nullptr;
  std::string Move;
};

} // namespace clang::unrecurse

#endif
