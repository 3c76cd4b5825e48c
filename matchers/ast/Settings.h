// What the user asks of the analysis.
#ifndef UNRECURSE_MATCHERS_AST_SETTINGS_H
#define UNRECURSE_MATCHERS_AST_SETTINGS_H

#include <optional>
#include <string>
#include <string_view>

namespace clang::unrecurse {

/// Facts that the user vouches for, because the code cannot show them.
struct Assumptions {
  bool DistinctNodes = false;
  /// Copying and destroying the payloads of nodes has no observable effect.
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

/// Identifies a kind of rewrite by its name in rewriters/Forms.def. A form
/// needs a constant here only if code outside that list refers to it.
struct Form {
  std::string_view Name;
  bool operator==(const Form &) const = default;

  static const Form TailCall, Accumulator, TailFill, Recycle, Worklist, Frames;
};
inline constexpr Form Form::TailCall{"tail-call"},
    Form::Accumulator{"accumulator"}, Form::TailFill{"tail-fill"},
    Form::Recycle{"recycle"}, Form::Worklist{"worklist"},
    Form::Frames{"frames"};

struct Settings {
  Assumptions Assume;
  /// The form to use where a cheaper one would be chosen.
  std::optional<Form> Forced;
  /// An absolute path. Empty if support code is pasted into each file.
  std::string SupportHeader;
  /// The class that holds pending work in C++, with `%` for the element type.
  /// Empty for `std::vector`.
  std::string Stack;
  /// The header that declares it, in quotes or angle brackets. May be empty.
  std::string StackHeader;
  /// Also fuse the functions that build a list with those that consume it.
  bool Fuse = false;
  /// The greatest recursion depth that rewritten code allows; 0 for no limit.
  unsigned long long MaxDepth = 0;
  /// Another file of the program has a `longjmp`.
  bool OtherFilesUseLongJump = false;
  /// Print each plan after each pass into its finding.
  bool DumpPlans = false;
};

} // namespace clang::unrecurse

#endif
