// Links the call graphs of translation units, to find the cycles that none of
// them can see alone.
#ifndef UNRECURSE_TOOL_PROJECT_CROSSUNITCYCLES_H
#define UNRECURSE_TOOL_PROJECT_CROSSUNITCYCLES_H

#include "rewriters/CallSummary.h"
#include "clang/Basic/LLVM.h"
#include "llvm/ADT/ArrayRef.h"

namespace clang::unrecurse::tool {

struct CrossUnitCycle {
  /// Never with a rewrite.
  Finding Found;
  /// The index of one of the units that it runs through.
  size_t Unit;
};

/// A symbol that several files define belongs to several programs. Calls of it
/// are not followed.
std::vector<CrossUnitCycle>
findCrossUnitCycles(ArrayRef<const CallSummary *> Units);

} // namespace clang::unrecurse::tool

#endif
