// Plain loops: the forms tail-call, accumulator and tail-fill.
//
//   long gcd(long a, long b) {         long gcd(long a, long b) {
//     if (b == 0)                        while (b != 0) {
//       return a;                          long nextA = b;
//     return gcd(b, a % b);                b = a % b;
//   }                                      a = nextA;
//                                        }
//                                        return a;
//                                      }
//
// Right if nothing of a call is needed once it has made the next one: no
// destructor, no try, nothing that the next call points at, and no work but
// what Deferred.h can do first.
#ifndef UNRECURSE_REWRITERS_FORMS_LOOPS_LOOP_H
#define UNRECURSE_REWRITERS_FORMS_LOOPS_LOOP_H

#include "rewriters/emit/BlockWriter.h"
#include "rewriters/forms/loops/DeferredWork.h"

namespace clang::unrecurse {

void writeLoop(RewriteContext &RC, const Plan &P);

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

/// The declarations of the variables that outlast a step, as locals.
std::string declareLocals(FunctionEmitter &FE);

} // namespace clang::unrecurse

#endif
