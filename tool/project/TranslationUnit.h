// One compile command, and what was found under it.
#ifndef UNRECURSE_TOOL_PROJECT_TRANSLATIONUNIT_H
#define UNRECURSE_TOOL_PROJECT_TRANSLATIONUNIT_H

#include "tool/engine/Configuration.h"
#include "tool/project/Commands.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse::tool {

class TranslationUnit {
public:
  TranslationUnit(Command Compile, Configuration Config)
      : Compile(std::move(Compile)), Config(std::move(Config)) {}

  using Filter = llvm::function_ref<bool(const Finding &)>;

  /// Parses the unit and fills in its proposals for the groups that \p Wants.
  /// \p Also gets to see the AST.
  void examine(Sources &Files, Filter Wants, Parser::Visitor Also);

  /// New proposals, in the most general form, for the groups with \p Keys.
  std::vector<Proposal> proposeFrames(const std::set<std::string> &Keys,
                                      Sources &Files);

  void fail(const Twine &Why);
  bool failed() const { return !Failure.empty(); }

  /// Whether it reads a file that the rewrite of \p Found edits.
  bool isAffectedBy(const Finding &Found) const;

  Command Compile;
  Configuration Config;
  /// Set unless it has failed.
  std::optional<Parser> Reader;
  std::vector<Proposal> Proposals;
  /// All that is to be printed about why it could not be analysed.
  std::string Failure;

private:
  std::vector<Proposal> analyzeWith(const Settings &Wanted, Sources &Files,
                                    Filter Wants, Parser::Visitor Also);

  /// The user's files among those that it includes, and itself.
  llvm::StringSet<> FilesRead;
};

} // namespace clang::unrecurse::tool

#endif
