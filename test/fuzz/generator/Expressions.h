// The grammar of expressions. Two invariants keep a program well defined.
//
// Order: among operands whose order is open, either one has effects and the
// others are stable, or none has effects.
//
// Range: whatever is stored, passed or returned is first reduced below 1009,
// and an expression is too shallow to overflow even an int from there.

#ifndef UNRECURSE_TEST_FUZZ_GENERATOR_EXPRESSIONS_H
#define UNRECURSE_TEST_FUZZ_GENERATOR_EXPRESSIONS_H

#include "Context.h"

namespace unrecurse::fuzz {

struct Expression {
  std::string Text;
  /// Binds tighter than any binary operator.
  bool IsPrimary = true;
  bool IsReduced = true;

  std::string operand() const { return IsPrimary ? Text : "(" + Text + ")"; }
  std::string reduced() const {
    return IsReduced ? Text : operand() + " % 1009";
  }
};

/// Shares out \p Allowed among \p Count operands whose order is open.
std::vector<Access> unordered(Context &C, Access Allowed, size_t Count);

Expression value(Context &C, Access Allowed, unsigned Depth);
Expression condition(Context &C, Access Allowed, unsigned Depth);

/// The elements of a braced list, which C++ evaluates in order and C does not.
std::string elements(Context &C, Access Allowed, unsigned Depth, size_t Count);

/// A prvalue of type Pair, Item or Token.
std::string temporary(Context &C, Returns Type, unsigned Depth);

/// Shorthands for a place where nothing else is being evaluated.
Expression anyValue(Context &C);
std::string anyCondition(Context &C);
/// Seldom holds, so that most runs get past the throw that it guards.
std::string rareCondition(Context &C);

} // namespace unrecurse::fuzz

#endif
