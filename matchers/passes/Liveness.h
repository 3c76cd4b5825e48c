// Finds the variables that operations and operands use.
#ifndef UNRECURSE_MATCHERS_PASSES_LIVENESS_H
#define UNRECURSE_MATCHERS_PASSES_LIVENESS_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// The variables that \p Single reads or changes, apart from its arms and
/// exits.
Variables usesOf(const Op &Single, const Plan &P);

Variables usesOf(const Value &Used, const Plan &P);

/// The variables that \p Ops and all that is nested in them use.
Variables usesOf(const Block &Ops, const Plan &P);

/// The operations that assign a value which nothing reads.
llvm::DenseSet<const Op *> findDeadStores(Plan &P);

/// The variables that are live across some call, once liveness is computed.
Variables liveAcrossCalls(Plan &P);

/// The variables whose own name \p Node itself needs: as a structured binding,
/// a capture, the body of a macro, or a stringified argument.
Variables namesNeededBy(const Stmt *Node, const Plan &P);
/// The same for all of \p Single, apart from its arms and exits.
Variables namesNeededBy(const Op &Single, const Plan &P);

} // namespace clang::unrecurse

#endif
