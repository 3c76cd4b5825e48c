// What the end-to-end tests of the program share.
#ifndef UNRECURSE_TEST_TOOL_TOOLTEST_H
#define UNRECURSE_TEST_TOOL_TOOLTEST_H

#include "test/support/Scratch.h"
#include "llvm/Support/JSON.h"
#include <gmock/gmock.h>

namespace unrecurse::test {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// A function for which a plain loop does.
std::string tailCall(const std::string &Name = "gcd");

/// A function that needs frames.
std::string treeWalk(const std::string &Name = "walk");

/// A function that no form can do.
std::string hopeless(const std::string &Name = "varied");

size_t occurrences(llvm::StringRef Part, llvm::StringRef Text);

/// The value at a path such as "runs/0/tool", as JSON; a string without quotes.
std::string valueAt(llvm::StringRef Json, llvm::StringRef Path);

MATCHER_P(exitsWith, Code, "exits with " + std::to_string(Code)) {
  return arg.ExitCode == Code;
}

/// Matches a run that ends with \p Code and says \p Text on either stream.
MATCHER_P2(exitsSaying, Code, Text, "") {
  return arg.ExitCode == Code &&
         (arg.Out + arg.Err).find(Text) != std::string::npos;
}

class ToolTest : public testing::Test, protected Scratch {
protected:
  /// Lists \p Files, with \p Flags, in build/compile_commands.json.
  void writeDatabase(const std::vector<std::string> &Files,
                     const std::string &Flags = "") const;

  /// What --fix makes of \p Text, in a folder of its own.
  static std::string fixed(const std::string &Text,
                           std::vector<std::string> Options = {});

  /// Compiles \p File with GCC, and has the tool find no recursion in it.
  void expectIterative(const std::string &File) const;

  void commitAll() const;

  /// For a shell script.
  const std::string Tool = "'" + toolPath() + "'";
};

} // namespace unrecurse::test

#endif
