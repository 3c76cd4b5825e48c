// Finds what has changed in a git working tree since a revision.
#ifndef UNRECURSE_TOOL_PROJECT_CHANGES_H
#define UNRECURSE_TOOL_PROJECT_CHANGES_H

#include "tool/engine/Sources.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse::tool {

/// The top of the git working tree that holds \p Path. Empty if none does.
std::string repositoryOf(StringRef Path);

/// Safe to share between threads.
class Changes {
public:
  /// Compares the files under \p Root, committed or not, with the last commit
  /// that \p Revision and HEAD share.
  static Expected<std::unique_ptr<Changes>> since(StringRef Revision,
                                                  StringRef Root);

  /// Whether the text of some member is not in the old version of its file.
  bool touch(const Finding &Found, const Sources &Files);

  /// The old text of those of \p Read that have changed, and of the files that
  /// are gone. Nothing if none of \p Read has changed.
  FileTexts oldTextsFor(const llvm::StringSet<> &Read);

private:
  struct ChangedFile {
    /// Relative to the root. Empty for a new file.
    std::string OldPath;
    bool Gone = false;
    /// Without carriage returns, which git may add or remove. Read when needed.
    std::optional<std::string> OldText;
  };

  Expected<std::string> git(ArrayRef<StringRef> Arguments) const;
  llvm::Error listChangedFiles();
  StringRef oldTextOf(ChangedFile &File);

  std::string Root;
  std::string Base;
  std::map<std::string, ChangedFile> Changed;
  std::mutex Lock;
};

} // namespace clang::unrecurse::tool

#endif
