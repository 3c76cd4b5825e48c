// What the user asks of the analysis.
#ifndef UNRECURSE_MATCHERS_AST_SETTINGS_H
#define UNRECURSE_MATCHERS_AST_SETTINGS_H

#include <optional>
#include <string>

namespace clang::unrecurse {

/// Facts that the user vouches for, because the code cannot show them.
struct Assumptions {
  bool DistinctNodes = false;
  bool PlainValues = false;
  bool AssociativeFloat = false;
};

struct AssumptionName {
  const char *Name;
  bool Assumptions::*Fact;
};
inline constexpr AssumptionName AssumptionNames[] = {
    {"associative-float", &Assumptions::AssociativeFloat},
    {"distinct-nodes", &Assumptions::DistinctNodes},
    {"plain-values", &Assumptions::PlainValues}};

/// The shapes of a rewrite, cheapest first.
enum class Form {
  TailCall,
  Accumulator,
  TailFill,
  Recycle,
  Frames,
  Teardown,
  AccumulatorParameter,
  Fusion
};

struct Settings {
  Assumptions Assume;
  /// The form to use where a cheaper one would be chosen.
  std::optional<Form> Forced;
  /// An absolute path. Empty if support code is pasted into each file.
  std::string SupportHeader;
  /// Also join builders with their consumers.
  bool Fuse = false;
  /// How deep the calls that a rewrite stands for may nest; 0 for no limit.
  unsigned long long MaxDepth = 0;
  /// Another file of the program has a `longjmp`.
  bool OtherFilesUseLongJump = false;
  /// Print each plan after each pass into its finding.
  bool DumpPlans = false;
};

} // namespace clang::unrecurse

#endif
