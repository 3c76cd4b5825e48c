// A directory in which files are written and commands are run.

#ifndef UNRECURSE_TEST_FUZZ_RUNNER_FOLDER_H
#define UNRECURSE_TEST_FUZZ_RUNNER_FOLDER_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <string>

namespace unrecurse::fuzz {

struct Completed {
  int Status = 0;
  std::string Output;
  std::string Errors;

  /// The exit status and the line of the errors that says most.
  std::string describe() const;
};

/// Prints \p Message and exits with status 2: no test can be run.
[[noreturn]] void giveUp(const llvm::Twine &Message);

class Folder {
public:
  /// Creates the directory, and removes what an earlier run left in it.
  explicit Folder(std::string Path);

  void write(llvm::StringRef Name, llvm::StringRef Text) const;
  /// Empty if there is no such file.
  std::string read(llvm::StringRef Name) const;
  Completed run(llvm::ArrayRef<std::string> Command, unsigned Seconds) const;

private:
  std::string pathOf(llvm::StringRef Name) const;

  std::string Path;
};

} // namespace unrecurse::fuzz

#endif
