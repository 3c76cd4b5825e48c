// Gives the parameters their values for the next call, all at once.
#ifndef UNRECURSE_REWRITERS_EMIT_ASSIGNMENTS_H
#define UNRECURSE_REWRITERS_EMIT_ASSIGNMENTS_H

#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

/// A parameter, or the object, and the text of its next value.
struct Assignment {
  const Variable *To;
  std::string From;
  Variables Uses;
  bool Pure;
  /// The value lies inside the one that it replaces.
  bool Nested;
  /// Evaluating it makes the assignment, as `++n` does.
  bool InPlace = false;
};

/// With \p Changed, those that are passed on as they are are left out.
SmallVector<Assignment, 4> assignmentsOf(FunctionEmitter &FE, const Op &Call,
                                         bool Changed);

/// Uses a temporary only where no order of the assignments would do. \p Between
/// ends the variable \p Ending, after all its uses. Sets \p Declares.
std::string assignParameters(FunctionEmitter &FE, const Op &Call,
                             bool &Declares, const Variable *Ending = nullptr,
                             StringRef Between = "");

} // namespace clang::unrecurse

#endif
