// Settles what several translation units say about the same functions.
#ifndef UNRECURSE_TOOL_PROJECT_AGREEMENT_H
#define UNRECURSE_TOOL_PROJECT_AGREEMENT_H

#include "tool/engine/Proposal.h"

namespace clang::unrecurse::tool {

/// What one translation unit proposes for a group.
struct Opinion {
  Proposal *Proposed;
  /// The index of the unit, and the path of its main file.
  size_t Unit;
  StringRef MainFile;
};

/// The opinions about groups that have a member in common.
class Debate {
public:
  /// Sorts \p Opinions into debates. Where a template is instantiated in some
  /// units, the others have no say.
  static std::vector<Debate> gather(ArrayRef<Opinion> Opinions);

  ArrayRef<Opinion> opinions() const { return Opinions; }

  /// Whether all have a rewrite for one and the same group, but not the same.
  bool hasRivalFixes() const;

  /// The rewrite that all agree on, or else a reason. Uses up the opinions.
  Proposal settle();

private:
  const Opinion *firstRival() const;
  const Opinion *firstOtherGroup() const;
  void widenPreludes();

  /// Never empty; the largest group comes first.
  std::vector<Opinion> Opinions;
};

} // namespace clang::unrecurse::tool

#endif
