// The result of the analysis for one recursive group, as plain data that
// outlives the AST.
#ifndef UNRECURSE_REWRITERS_RESULT_FINDING_H
#define UNRECURSE_REWRITERS_RESULT_FINDING_H

#include "matchers/ast/Settings.h"
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace clang::unrecurse {

struct Position {
  /// Absolute, with symbolic links resolved.
  std::string File;
  unsigned Offset = 0;
  /// Both count from 1, and the column counts bytes.
  unsigned Line = 0;
  unsigned Column = 0;
  bool operator==(const Position &) const = default;
};

struct Remark {
  Position Where;
  std::string Text;
};

struct Edit {
  std::string File;
  unsigned Offset = 0;
  unsigned Length = 0;
  std::string Text;
  bool operator==(const Edit &) const = default;
};

/// The parts of the support header, in their order there. Each has its own
/// include guard.
enum class Support {
  Hooks,
  Unused,
  MustTail,
  Slot,
  ReferenceSlot,
  Stack,
  Machine,
  SmallStack,
  BareMemory,
  BareStack,
  BareMachine,
  Disposal,
  CStack,
  CMachine
};

/// The includes and support code that a fix needs near the top of a file. The
/// preludes of all fixes in one file are merged into one edit.
struct Prelude {
  std::string File;
  /// The start of the line to insert at. A merged prelude takes the smallest
  /// offset.
  unsigned Offset = 0;
  /// Standard headers, such as "vector", and others with their delimiters.
  std::set<std::string> Includes;
  std::set<Support> Parts;
  /// The user's macros at that point whose names also occur in the support
  /// code.
  std::set<std::string> Macros;
  bool operator==(const Prelude &) const = default;
};

/// A function of a recursive group.
struct Member {
  /// As messages show it, such as "Parser::sum".
  std::string Name;
  /// With its namespaces.
  std::string QualifiedName;
  /// The function's type as written, which tells overloads apart.
  std::string Signature;
  Position Where;
  /// The lines of the whole definition.
  unsigned FirstLine = 0;
  unsigned LastLine = 0;
};

struct Fix {
  Form Shape = Form::Frames;
  /// The form that an earlier release gave this function, if that was another.
  /// Configurations and NOLINT comments may still name its check.
  std::optional<Form> Former;
  /// The extra memory that it needs, in words.
  std::string Memory;
  /// Whole function bodies, and insertions; they do not overlap.
  std::vector<Edit> Edits;
  std::vector<Prelude> Preludes;
};

struct Finding {
  /// In source order, never empty.
  std::vector<Member> Members;
  /// The calls that make up the cycle, such as "'even' calls 'odd'".
  std::vector<Remark> Calls;
  /// Set only if the finding is not about recursion, but about two calls that
  /// can be fused.
  std::string Headline;
  /// Every cycle has a virtual, dependent or indirect call, which may never
  /// reach the group.
  bool OnlyPossible = false;
  /// The cycles run through pointers or callbacks, and there is no rewrite. The
  /// same functions may appear in another finding for their direct calls.
  bool Indirect = false;
  /// False for a template that this translation unit never instantiates.
  bool Instantiated = true;

  std::optional<Fix> Rewrite;
  /// If there is no rewrite, the reason, and what the user could change.
  Remark Declined;
  std::string Advice;
  /// Edits inside the members' bodies that keep their meaning, such as
  /// expanding a macro. Set only without a rewrite: apply them, parse again,
  /// and the group may have one.
  std::vector<Edit> Preparation;
  /// Further remarks, such as an assumption that would give a simpler form, or
  /// a macro that was expanded.
  std::vector<Remark> Notes;
  /// With Settings::DumpPlans, the plans that the rewrite was written from.
  std::string PlanDump;
};

} // namespace clang::unrecurse

#endif
