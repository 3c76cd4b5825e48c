// A source file for the tool to work on, with settings in its opening comment.
#ifndef UNRECURSE_TEST_SUPPORT_SAMPLE_H
#define UNRECURSE_TEST_SUPPORT_SAMPLE_H

#include "test/support/Scratch.h"
#include <gtest/gtest.h>
#include <optional>

namespace unrecurse::test {

class Sample {
public:
  /// It is C if \p Name ends in ".c", and C++ otherwise.
  Sample(std::string Name, std::string Text)
      : Name(std::move(Name)), Text(std::move(Text)) {}

  /// Named by the `// file:` line of \p Text, or else to suit its `// std:`.
  static Sample fromText(llvm::StringRef Text);
  static Sample fromFile(llvm::StringRef Path);

  /// What follows `// KEY:`, or nothing for a plain `// KEY`.
  std::optional<std::string> setting(llvm::StringRef Key) const;

  bool isC() const { return llvm::StringRef(Name).ends_with(".c"); }
  std::string gcc() const { return isC() ? "gcc" : "g++"; }
  std::string clang() const { return llvmProgram(isC() ? "clang" : "clang++"); }
  std::string standardFlag() const;

  /// The tool's arguments: \p Options, those of the `// flags:` line, the file,
  /// and its compile flags. The folder "system" holds system headers.
  std::vector<std::string> arguments(std::vector<std::string> Options) const;

  const std::string Name;
  const std::string Text;
};

/// How often \p Text says `switch`, `goto` or `enum`, or names support code.
size_t machineryIn(llvm::StringRef Text);

/// The files under the repository's \p Folder that match the glob \p Pattern,
/// sorted, and relative to that folder.
std::vector<std::string> filesIn(llvm::StringRef Folder,
                                 llvm::StringRef Pattern);

/// Turns "loops/tail-calls.cpp" into "loops_tail_calls_cpp".
std::string nameAfterFile(const testing::TestParamInfo<std::string> &Info);

} // namespace unrecurse::test

#endif
