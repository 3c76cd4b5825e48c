#include "test/bench/tool/Workbench.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/WithColor.h"
#include <chrono>
#include <fstream>

namespace unrecurse::bench {

namespace sys = llvm::sys;
using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

/// Leaves the folder for inspection.
[[noreturn]] static void fail(const llvm::Twine &Message) {
  llvm::WithColor::error() << Message << "\n";
  std::exit(1);
}

static bool holds(const std::string &Path, llvm::StringRef Text) {
  auto File = llvm::MemoryBuffer::getFile(Path);
  return File && (*File)->getBuffer().contains(Text);
}

static Cost least(const Cost &A, const Cost &B) {
  return {std::min(A.CpuSeconds, B.CpuSeconds),
          std::min(A.WallSeconds, B.WallSeconds),
          std::min(A.PeakMegabytes, B.PeakMegabytes)};
}

Workbench::Workbench(unsigned Repetitions) : Repetitions(Repetitions) {
  if (sys::fs::createUniqueDirectory("unrecurse-bench", Folder))
    fail("cannot create a temporary folder");
}

Workbench::~Workbench() {
  if (sys::fs::remove_directories(Folder))
    llvm::WithColor::warning() << "cannot remove " << Folder << "\n";
}

std::string Workbench::write(const std::string &Name,
                             const std::string &Text) const {
  std::string Path = (Folder + "/" + Name).str();
  if (!(std::ofstream(Path) << Text << std::flush))
    fail("cannot write " + Path);
  return Path;
}

Cost Workbench::run(const Command &ToRun) const {
  std::vector<llvm::StringRef> Arguments(ToRun.Arguments.begin(),
                                         ToRun.Arguments.end());
  std::string Output = write("output", "");
  std::optional<sys::ProcessStatistics> Used;
  auto Start = Clock::now();
  int ExitCode = sys::ExecuteAndWait(
      Arguments.front(), Arguments, std::nullopt, {"", Output, Output},
      /*SecondsToWait=*/0, /*MemoryLimit=*/0, /*ErrMsg=*/nullptr,
      /*ExecutionFailed=*/nullptr, &Used);
  Seconds Elapsed = Clock::now() - Start;
  if (!Used || ExitCode != ToRun.ExitCode || !holds(Output, ToRun.Says))
    fail("unexpected result of '" + llvm::join(Arguments, " ") +
         "': exit code " + llvm::Twine(ExitCode) + ", output in " + Output);
  return {Seconds(Used->TotalTime).count(), Elapsed.count(),
          Used->PeakMemory / 1024.0};
}

std::vector<Cost> Workbench::compare(llvm::ArrayRef<Command> Commands) const {
  auto Enough = Clock::now() + std::chrono::minutes(1);
  std::vector<Cost> Best;
  for (const Command &Each : Commands)
    Best.push_back(run(Each));
  for (unsigned Round = 1; Round < Repetitions && Clock::now() < Enough;
       ++Round)
    for (auto [Each, SoFar] : llvm::zip(Commands, Best))
      SoFar = least(SoFar, run(Each));
  return Best;
}

} // namespace unrecurse::bench
