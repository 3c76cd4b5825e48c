// One compile command, and the results of analysing it.
#ifndef UNRECURSE_TOOL_PROJECT_TRANSLATIONUNIT_H
#define UNRECURSE_TOOL_PROJECT_TRANSLATIONUNIT_H

#include "rewriters/CallSummary.h"
#include "tool/engine/Configuration.h"
#include "tool/project/Changes.h"
#include "tool/project/Commands.h"

namespace clang::unrecurse::tool {

class TranslationUnit {
public:
  TranslationUnit(Command Compile, Configuration Config)
      : Compile(std::move(Compile)), Config(std::move(Config)) {}

  /// Parses the unit and fills in Proposals, and Calls if it is to be \p Linked
  /// with others. If \p Recent is set, groups that it does not affect are
  /// suppressed.
  void examine(Sources &Files, Changes *Recent, bool Linked);

  /// Proposes frames, the most general form, for the groups with \p Keys.
  void reconsiderAsFrames(const std::set<std::string> &Keys, Sources &Files);

  /// Only learns which files the unit reads.
  void scan(Sources &Files);

  bool reads(StringRef File) const { return FilesRead.contains(File); }
  auto filesRead() const { return FilesRead.keys(); }

  /// Whether it reads a file that the rewrite of \p Found edits.
  bool isAffectedBy(const Finding &Found) const;

  void fail(const Twine &Why);
  bool failed() const { return !Failure.empty(); }

  Command Compile;
  Configuration Config;
  /// Set unless it has failed.
  std::optional<Parser> Reader;
  std::vector<Proposal> Proposals;
  CallSummary Calls;
  /// Why it could not be analysed, and the compiler's messages about that.
  std::string Failure;
  std::string CompilerLog;

private:
  using Filter = llvm::function_ref<bool(const Finding &)>;

  bool makeReader();
  void watch(Preprocessor &PP, Sources &Files);
  std::vector<Proposal> analyzeWith(const Settings &Wanted, Sources &Files,
                                    Filter Wants, Parser::Visitor Also);
  bool wasRecursiveBefore(const Finding &Found, Changes &Recent);

  /// The user's files among those that it includes, and itself.
  llvm::StringSet<> FilesRead;
  /// The functions that were recursive before the recent changes. Unset
  /// if the old text is the same, does not compile, or was not yet sought.
  std::optional<llvm::StringSet<>> OldRecursion;
  bool OldTextSought = false;
};

} // namespace clang::unrecurse::tool

#endif
