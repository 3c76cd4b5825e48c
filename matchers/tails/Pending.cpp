#include "matchers/tails/Pending.h"

namespace clang::unrecurse {

bool Surroundings::canPrecede(const Effects &Moved, const Expr *Rest,
                              bool Conditional) const {
  Effects Passed = F.effectsOf(Rest);
  if (Earlier)
    Passed |= F.effectsOf(Earlier);
  bool MayBeSkipped = Conditional || Deeper.MayThrow || Deeper.MayExit;
  bool Safe = !Moved.MayTrap &&
              llvm::all_of(Moved.Dereferenced, [&](const ValueDecl *Pointer) {
                return Passed.Dereferenced.count(Pointer);
              });
  Effects Others = Deeper;
  Others |= Passed;
  // Locals are gone after a throw, so the order of the two does not show.
  Others.MayThrow = false;
  return Moved.isQuiet() && !Moved.conflictsWith(Others) &&
         (Safe || !MayBeSkipped);
}

} // namespace clang::unrecurse
