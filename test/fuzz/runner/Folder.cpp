#include "Folder.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"

using llvm::StringRef;

namespace unrecurse::fuzz {

std::string Completed::describe() const {
  constexpr int TimedOut = 124;
  if (Status == TimedOut)
    return "no answer in time";
  StringRef Cause = StringRef(Errors).split('\n').first;
  for (StringRef Line : llvm::split(Errors, '\n')) {
    if (Line.contains_insensitive("error:")) {
      Cause = Line;
      break;
    }
  }
  return llvm::formatv("exit {0}: {1}", Status, Cause.take_front(300));
}

void giveUp(const llvm::Twine &Message) {
  llvm::errs() << "unrecurse-fuzz: " << Message << '\n';
  llvm::sys::Process::Exit(2, /*NoCleanup=*/true);
}

Folder::Folder(std::string Where) : Path(std::move(Where)) {
  std::error_code Error = llvm::sys::fs::remove_directories(Path);
  if (!Error)
    Error = llvm::sys::fs::create_directories(Path);
  if (Error)
    giveUp("cannot create " + Path + ": " + Error.message());
}

std::string Folder::pathOf(StringRef Name) const {
  return (Path + "/" + Name).str();
}

void Folder::write(StringRef Name, StringRef Text) const {
  llvm::Error Error =
      llvm::writeToOutput(pathOf(Name), [&](llvm::raw_ostream &Out) {
        Out << Text;
        return llvm::Error::success();
      });
  if (Error)
    giveUp(llvm::toString(std::move(Error)));
}

std::string Folder::read(StringRef Name) const {
  auto Buffer = llvm::MemoryBuffer::getFile(pathOf(Name));
  return Buffer ? (*Buffer)->getBuffer().str() : "";
}

Completed Folder::run(llvm::ArrayRef<std::string> Command,
                      unsigned Seconds) const {
  // ExecuteAndWait cannot change directory, and its own time limit uses one
  // alarm for all threads.
  std::string Limit = std::to_string(Seconds);
  std::vector<StringRef> Arguments = {"/usr/bin/env", "-C", Path, "timeout",
                                      Limit};
  Arguments.insert(Arguments.end(), Command.begin(), Command.end());
  write("stdout", "");
  write("stderr", "");
  std::string Output = pathOf("stdout");
  std::string Errors = pathOf("stderr");
  int Status = llvm::sys::ExecuteAndWait(
      Arguments.front(), Arguments, std::nullopt,
      {StringRef(), StringRef(Output), StringRef(Errors)});
  return {Status, read("stdout"), read("stderr")};
}

} // namespace unrecurse::fuzz
