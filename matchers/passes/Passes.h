// The passes that follow lowering, in the order in which Planning.cpp runs
// them, and the means to check and print a plan between them.
#ifndef UNRECURSE_MATCHERS_PASSES_PASSES_H
#define UNRECURSE_MATCHERS_PASSES_PASSES_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

/// Refuses a jump out of a statement expression that lowering has kept whole.
/// A `return` is allowed if the plan \p KeepsReturns as they are.
void checkJumpsInOperands(Plan &P, bool KeepsReturns, Verdict &Outcome);

/// Lets owners, strings and vectors move in and out of frames, without a Slot.
void moveValuesIntoFrames(Plan &P, Verdict &Outcome);
/// Removes unreachable steps, and merges the others until only resume points,
/// loop headers and joins remain.
void mergeSteps(Plan &P, Verdict &Outcome);
/// Where each result is either passed up at once or is one constant, returns
/// the former from the whole recursion, and folds the tests of the latter.
void addEarlyExits(Plan &P, Verdict &Outcome);
/// Does the work of a continuation before its call where that leaves no frame,
/// or one that only holds the next call's arguments.
void hoistContinuations(Plan &P, Verdict &Outcome);
/// Gives the cases of a switch common resume points, where the continuation can
/// tell them apart by looking again.
void shareResumePoints(Plan &P, Verdict &Outcome);
/// Inverts conditions and removes nesting, as a person would write the code.
void restructure(Plan &P, Verdict &Outcome);
/// Tests for the base case before a call, which saves that call a frame.
void testBaseCasesEarly(Plan &P, Verdict &Outcome);
/// Finds the block-local variables, and those that are live across each call.
void computeLiveness(Plan &P, Verdict &Outcome);

/// Coalesces results whose live ranges do not overlap.
void shareResults(Plan &P, Verdict &Outcome);

/// Decides which variables are spilled.
void assignStorage(Plan &P, Verdict &Outcome);

/// Refuses if a variable cannot move from its declaration to its new place.
void checkPlacement(Plan &P, Verdict &Outcome);

/// Leaves it to the compiler to deduce the types that may differ in another
/// configuration.
void forgetVaryingTypes(Plan &P, Verdict &Outcome);

/// Writes the steps as nested loops into Plan::Loops, if they need no `goto`.
void structureLoops(Plan &P, Verdict &Outcome);
/// Declares each variable of those loops where it gets its value.
void scopeVariables(Plan &P, Verdict &Outcome);

/// Replaces each of the keys with its value.
using Substitutes = llvm::DenseMap<const Variable *, Variable *>;
void substitute(Plan &P, const Substitutes &Chosen);
/// What restructure() does to each step.
void flatten(Block &Ops, const Plan &P);
/// Makes a tail call of each call whose continuation only returns its result.
/// Returns whether there was one.
bool dropEmptyContinuations(Plan &P);

/// How far a plan has come. Each stage adds invariants to those before it.
enum class PlanStage { Lowered, Merged, StorageAssigned };

/// Returns the first invariant that \p P breaks, or "" if it breaks none.
std::string verifyPlan(const Plan &P, PlanStage Stage);

/// Returns the variables and steps of \p P as text.
std::string printPlan(const Plan &P);

} // namespace clang::unrecurse

#endif
