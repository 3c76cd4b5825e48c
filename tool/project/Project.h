// Takes any number of translation units to one list of checked proposals.
#ifndef UNRECURSE_TOOL_PROJECT_PROJECT_H
#define UNRECURSE_TOOL_PROJECT_PROJECT_H

#include "tool/project/Agreement.h"
#include "tool/project/TranslationUnit.h"

namespace clang::unrecurse::tool {

class Project {
public:
  Project(std::vector<TranslationUnit> Units, unsigned Threads)
      : Units(std::move(Units)), Threads(Threads) {}

  /// Finds the groups that \p Wants, each once, in the order of their places.
  void examine(TranslationUnit::Filter Wants);

  /// Withholds each fix that fails in a unit that reads a file that it edits.
  void recheckFixes();

  /// Forgets the groups that the user has silenced.
  void dropSilenced();

  ArrayRef<TranslationUnit> units() const { return Units; }

  Sources Files;
  std::vector<Proposal> Proposals;

private:
  void forEachUnit(ArrayRef<size_t> Indices, StringRef Activity,
                   llvm::function_ref<void(size_t)> Job);
  std::vector<Debate> debates();
  void retryRivalsAsFrames();
  void withholdWhereUnitsFailed();
  std::vector<const Proposal *> fixesFor(const TranslationUnit &Unit);

  std::vector<TranslationUnit> Units;
  unsigned Threads;
};

} // namespace clang::unrecurse::tool

#endif
