// Takes any number of translation units to one list of checked proposals.
#ifndef UNRECURSE_TOOL_PROJECT_PROJECT_H
#define UNRECURSE_TOOL_PROJECT_PROJECT_H

#include "tool/project/Agreement.h"
#include "tool/project/TranslationUnit.h"

namespace clang::unrecurse::tool {

class Project {
public:
  /// \p Recent, if set, narrows the groups to those that it has a part in.
  Project(std::vector<TranslationUnit> Units, unsigned Threads, Changes *Recent)
      : Units(std::move(Units)), OwnUnits(this->Units.size()), Threads(Threads),
        Recent(Recent) {}

  /// Finds the groups, each once, in the order of their places. A fix for a
  /// header is settled with those of \p Strangers that read it, so that it
  /// comes out as in a run over all units.
  void examine(std::vector<TranslationUnit> Strangers);

  /// Withholds each fix that fails in a unit that reads a file that it edits.
  void recheckFixes();

  /// Forgets the groups without a fix that a NOLINT comment silences.
  void dropSilenced();

  /// Without the strangers.
  ArrayRef<TranslationUnit> units() const {
    return ArrayRef(Units).take_front(OwnUnits);
  }

  Sources Files;
  std::vector<Proposal> Proposals;

private:
  void forEachUnit(ArrayRef<size_t> Indices, StringRef Activity,
                   llvm::function_ref<void(size_t)> Job);
  void examineUnits(ArrayRef<size_t> Indices);
  void examineFrom(size_t First);
  void shareLongJumps(MutableArrayRef<TranslationUnit> Strangers);
  std::set<std::string> filesToSettle() const;
  void consult(std::vector<TranslationUnit> Strangers);
  std::vector<Debate> debates();
  void retryRivalsAsFrames();
  void addCrossUnitCycles();
  void withholdWhereUnitsFailed();
  std::vector<const Proposal *> fixesFor(const TranslationUnit &Unit);

  /// The strangers that were consulted come last.
  std::vector<TranslationUnit> Units;
  size_t OwnUnits;
  unsigned Threads;
  Changes *Recent;
};

} // namespace clang::unrecurse::tool

#endif
