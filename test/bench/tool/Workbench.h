// A temporary folder in which programs are run and measured.
#ifndef UNRECURSE_TEST_BENCH_TOOL_WORKBENCH_H
#define UNRECURSE_TEST_BENCH_TOOL_WORKBENCH_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallString.h"
#include <string>
#include <vector>

namespace unrecurse::bench {

struct Command {
  std::vector<std::string> Arguments;
  /// Text that the output must hold, to show that the work was done.
  std::string Says = {};
  int ExitCode = 0;
};

struct Cost {
  double CpuSeconds;
  double WallSeconds;
  double PeakMegabytes;
};

class Workbench {
public:
  explicit Workbench(unsigned Repetitions);
  Workbench(const Workbench &) = delete;
  ~Workbench();

  /// Returns the file's path.
  std::string write(const std::string &Name, const std::string &Text) const;

  /// Runs the commands in turn, repeatedly, and gives the least cost of each.
  /// No round begins after the first minute. Ends the program if one does not
  /// behave as it should.
  std::vector<Cost> compare(llvm::ArrayRef<Command> Commands) const;

private:
  Cost run(const Command &ToRun) const;

  unsigned Repetitions;
  llvm::SmallString<128> Folder;
};

} // namespace unrecurse::bench

#endif
