#include "test/support/Scratch.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include <fstream>
#include <gtest/gtest.h>

namespace unrecurse::test {

namespace fs = llvm::sys::fs;
using llvm::StringRef;

std::ostream &operator<<(std::ostream &Stream, const Outcome &Run) {
  return Stream << "exit code " << Run.ExitCode << "\n--- stdout\n"
                << Run.Out << "--- stderr\n"
                << Run.Err;
}

std::string toolPath() { return UNRECURSE_PROGRAM; }
std::string llvmProgram(StringRef Name) {
  return UNRECURSE_LLVM_BINDIR "/" + Name.str();
}
std::string sourcePath(StringRef Relative) {
  return UNRECURSE_SOURCE_DIR "/" + Relative.str();
}
std::string buildPath(StringRef Relative) {
  return UNRECURSE_BINARY_DIR "/" + Relative.str();
}

std::string readFile(StringRef Path) {
  auto Text = llvm::MemoryBuffer::getFile(Path);
  if (Text)
    return (*Text)->getBuffer().str();
  ADD_FAILURE() << "cannot read " << Path.str() << ": "
                << Text.getError().message();
  return "";
}

Scratch::Scratch() {
  llvm::SmallString<128> Made;
  llvm::SmallString<128> Resolved;
  if (fs::createUniqueDirectory("unrecurse-test", Made) ||
      fs::real_path(Made, Resolved) ||
      fs::create_directory(Resolved + "/files"))
    llvm::report_fatal_error("cannot create a temporary folder");
  Root = Resolved.str();
}

Scratch::~Scratch() { EXPECT_FALSE(fs::remove_directories(Root)); }

std::string Scratch::path(StringRef Name) const {
  return Root + (Name.empty() ? "/files" : "/files/") + Name.str();
}

void Scratch::write(StringRef Name, StringRef Text) const {
  std::string Path = path(Name);
  EXPECT_FALSE(fs::create_directories(llvm::sys::path::parent_path(Path)));
  EXPECT_TRUE(std::ofstream(Path, std::ios::binary) << Text.str() << std::flush)
      << "cannot write " << Path;
}

bool Scratch::has(StringRef Name) const { return fs::exists(path(Name)); }

Outcome Scratch::run(const std::vector<std::string> &Command) const {
  std::string Folder = path();
  std::vector<StringRef> Arguments = {"env", "-C", Folder};
  Arguments.insert(Arguments.end(), Command.begin(), Command.end());
  std::string Out = Root + "/stdout";
  std::string Err = Root + "/stderr";
  int ExitCode = llvm::sys::ExecuteAndWait("/usr/bin/env", Arguments,
                                           std::nullopt, {"", Out, Err});
  Outcome Run = {ExitCode, readFile(Out), readFile(Err)};
  // A redirection does not truncate.
  EXPECT_FALSE(fs::remove(Out) || fs::remove(Err));
  return Run;
}

Outcome Scratch::runTool(std::vector<std::string> Arguments) const {
  Arguments.insert(Arguments.begin(), toolPath());
  return run(Arguments);
}

} // namespace unrecurse::test
