// Writes the findings in reviewdog's rdjson format.
#include "tool/engine/Edits.h"
#include "tool/reports/Report.h"

namespace clang::unrecurse::tool {

using llvm::json::Array;
using llvm::json::Object;

/// Reviewdog counts columns in bytes, as Clang does.
static Object pointOf(const Position &Where) {
  return Object{{"line", Where.Line}, {"column", Where.Column}};
}

static Object locationOf(const Position &Where, const Report &Run) {
  return Object{{"path", asUtf8(Run.pathOf(Where.File))},
                {"range", Object{{"start", pointOf(Where)}}}};
}

/// A suggestion must be UTF-8 and in the diagnostic's file. If any edit is not,
/// none is suggested.
static Array suggestionsOf(const Proposal &P, const Report &Run) {
  Array Suggestions;
  // From the bottom up, since reviewdog puts its comment at the first one, and
  // the prelude is seldom part of the change under review.
  std::vector<Edit> Edits = Run.editsOf(P);
  for (const Edit &E : llvm::reverse(Edits)) {
    if (E.File != P.Members.front().Where.File || !llvm::json::isUTF8(E.Text))
      return {};
    Object Range{{"start", pointOf(Run.Files.positionAt(E.File, E.Offset))},
                 {"end", pointOf(Run.Files.positionAt(E.File, endOf(E)))}};
    Suggestions.push_back(
        Object{{"range", std::move(Range)}, {"text", E.Text}});
  }
  return Suggestions;
}

llvm::json::Value rdjsonOf(const Report &Run) {
  Array Diagnostics;
  for (const Proposal &P : Run.Proposals) {
    Array Cycle;
    for (const Remark &Call : P.Calls)
      Cycle.push_back(Object{{"message", asUtf8(Call.Text)},
                             {"location", locationOf(Call.Where, Run)}});
    Diagnostics.push_back(
        Object{{"message", messageOf(P)},
               {"location", locationOf(P.Members.front().Where, Run)},
               {"severity", "WARNING"},
               {"code", Object{{"value", checkOf(P)}}},
               {"suggestions", suggestionsOf(P, Run)},
               {"related_locations", std::move(Cycle)}});
  }
  return Object{{"source", Object{{"name", "unrecurse"}}},
                {"diagnostics", std::move(Diagnostics)}};
}

} // namespace clang::unrecurse::tool
