// A temporary folder in which a test writes files and runs programs.
#ifndef UNRECURSE_TEST_SUPPORT_SCRATCH_H
#define UNRECURSE_TEST_SUPPORT_SCRATCH_H

#include "llvm/ADT/StringRef.h"
#include <iosfwd>
#include <string>
#include <vector>

namespace unrecurse::test {

struct Outcome {
  /// Negative if the program could not start, or a signal ended it.
  int ExitCode = -1;
  std::string Out;
  std::string Err;
};

/// For failure messages: `EXPECT_EQ(Run.ExitCode, 0) << Run`.
std::ostream &operator<<(std::ostream &Stream, const Outcome &Run);

/// The built program.
std::string toolPath();
/// A program of the LLVM that the tool is built with, such as "clang++".
std::string llvmProgram(llvm::StringRef Name);
std::string sourcePath(llvm::StringRef Relative);
std::string buildPath(llvm::StringRef Relative);

/// Fails the test if the file cannot be read.
std::string readFile(llvm::StringRef Path);

class Scratch {
public:
  Scratch();
  Scratch(const Scratch &) = delete;
  ~Scratch();

  /// The absolute path of \p Name in the folder, or of the folder.
  std::string path(llvm::StringRef Name = "") const;

  /// Creates the folders on the way too.
  void write(llvm::StringRef Name, llvm::StringRef Text) const;
  std::string read(llvm::StringRef Name) const { return readFile(path(Name)); }
  bool has(llvm::StringRef Name) const;

  /// Runs a program in the folder. A name without a slash is sought on PATH.
  Outcome run(const std::vector<std::string> &Command) const;
  Outcome shell(const std::string &Script) const {
    return run({"sh", "-ec", Script});
  }
  Outcome runTool(std::vector<std::string> Arguments) const;

private:
  /// Holds the folder, and beside it the output of programs.
  std::string Root;
};

} // namespace unrecurse::test

#endif
