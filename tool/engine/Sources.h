// The text of the user's files as it was first read. Every offset in a finding
// refers to this text, whatever happens on the disk meanwhile.
#ifndef UNRECURSE_TOOL_ENGINE_SOURCES_H
#define UNRECURSE_TOOL_ENGINE_SOURCES_H

#include "rewriters/result/Finding.h"
#include "clang/Basic/LLVM.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Error.h"
#include <map>
#include <mutex>

namespace clang::unrecurse::tool {

/// Contents by absolute path.
using FileTexts = std::map<std::string, std::string>;

/// Safe to share between threads.
class Sources {
public:
  /// False if the file was already read with another text.
  bool remember(StringRef File, StringRef Text);

  /// Empty for a file that was never read.
  StringRef textOf(StringRef File) const;

  Position positionAt(StringRef File, unsigned Offset) const;

  /// The lines from \p First to \p Last, which count from 1.
  StringRef linesOf(StringRef File, unsigned First, unsigned Last) const;

private:
  struct Contents {
    std::string Text;
    /// Filled on first use.
    mutable std::vector<unsigned> LineStarts;

    const std::vector<unsigned> &lineStarts() const;
  };
  mutable std::mutex Lock;
  llvm::StringMap<Contents> Files;
};

/// Reads a file from disk, bypassing Sources.
std::optional<std::string> readFile(StringRef Path);

std::string withoutCarriageReturns(std::string Text);

/// Relative to the working directory if it lies under it.
std::string displayPath(StringRef File);

/// Absolute, with symbolic links resolved as far as the path exists.
std::string canonicalPath(StringRef Path, StringRef Folder = ".");

} // namespace clang::unrecurse::tool

#endif
