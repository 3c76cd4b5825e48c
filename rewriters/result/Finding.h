// What the tool has to say about one recursive group, as plain data that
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
  /// From 1; the column counts bytes.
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

/// The separately guarded parts of the support headers, in their order there.
enum class Support {
  Hooks,
  Unused,
  MustTail,
  Slot,
  ReferenceSlot,
  Stack,
  Machine,
  SmallStack,
  BareStack,
  BareMachine,
  Disposal,
  CStack,
  CMachine
};

/// What a fix needs near the top of a file. The fixes of one file share it.
struct Prelude {
  std::string File;
  /// The start of a line. The earliest that any fix names serves them all.
  unsigned Offset = 0;
  /// Standard headers, such as "vector".
  std::set<std::string> Includes;
  std::set<Support> Parts;
  /// The user's macros there that are named like a word of the support code.
  std::set<std::string> Macros;
  bool operator==(const Prelude &) const = default;
};

struct Member {
  /// As messages show it, such as "Parser::sum".
  std::string Name;
  /// With its namespaces.
  std::string QualifiedName;
  /// As written; tells overloads apart.
  std::string Signature;
  Position Where;
  /// The lines of the whole definition.
  unsigned FirstLine = 0;
  unsigned LastLine = 0;
};

struct Fix {
  Form Shape = Form::Frames;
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
  /// Set for what is no recursive group, but a call that can be fused.
  std::string Headline;
  /// Every cycle needs a virtual, dependent or indirect call to go one way.
  bool OnlyPossible = false;
  /// It is about the cycles through pointers and callbacks, and has no rewrite.
  /// Its members may also be those of findings about their other calls.
  bool Indirect = false;
  /// False for a template that this translation unit never instantiates.
  bool Instantiated = true;

  std::optional<Fix> Rewrite;
  /// Without a rewrite: why, and what the user could change, if anything.
  Remark Declined;
  std::string Advice;
  /// Edits inside the members' bodies that keep their meaning, such as
  /// expanding a macro. Set only without a rewrite: apply them, parse again,
  /// and the group may have one.
  std::vector<Edit> Preparation;
  /// Assumptions that would give a simpler form, and what was prepared.
  std::vector<Remark> Notes;
};

} // namespace clang::unrecurse

#endif
