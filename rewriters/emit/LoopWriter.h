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
  /// The variable that counts the turns, if there is a limit.
  std::string Depth;
  bool AfterLoop = false;

private:
  std::string writeLoop(const Block &Ops);

  const Variable *Moving = nullptr;
  std::string Move;
};

/// A step that begins by telling its base case from the rest, as
/// `while (Condition) Turn` and then `Base`.
struct WhileLoop {
  const Op *If;
  Value Condition;
  llvm::iterator_range<Block::const_iterator> Turn, Base;

  std::string head(FunctionEmitter &FE) const {
    return FE.Text.markFor(If->Anchor) + "while (" +
           FE.Print.condition(Condition) + ")";
  }
};
std::optional<WhileLoop> findWhileLoop(const Block &Ops, FunctionEmitter &FE);

} // namespace clang::unrecurse

#endif
