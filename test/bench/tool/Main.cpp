// Measures the tool itself: against the compiler, as its input grows, and on
// two cores. Prints a Markdown table.
#include "test/bench/tool/Programs.h"
#include "test/bench/tool/Workbench.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/Path.h"
#include <cmath>

namespace unrecurse::bench {
namespace {

namespace cl = llvm::cl;
using llvm::formatv;

constexpr char Standard[] = "-std=c++20";

/// For ten times the input; the rest is room for noise and for caches.
constexpr double LinearGrowth = 12;
constexpr double NearlyHalf = 0.55;

void printRow(llvm::StringRef What, llvm::StringRef Unit, double Measured,
              double Against, double Target) {
  double Ratio = Measured / Against;
  llvm::outs() << formatv(
      "| {0} | {1:F2} {2} | {3:F2} {2} | {4:F2} | {5:F2}{6} |\n", What,
      Measured, Unit, Against, Ratio, Target,
      std::lround(100 * Ratio) > std::lround(100 * Target) ? " **missed**"
                                                           : "");
  llvm::outs().flush();
}

void printCosts(const std::string &What, const Cost &Measured,
                const Cost &Against, double Target) {
  printRow(What + ": CPU time", "s", Measured.CpuSeconds, Against.CpuSeconds,
           Target);
  printRow(What + ": peak memory", "MiB", Measured.PeakMegabytes,
           Against.PeakMegabytes, Target);
}

Command compile(const std::string &File) {
  return {{UNRECURSE_CLANG, "-fsyntax-only", Standard, File}};
}

Command findNothing(const std::string &File) {
  return {{UNRECURSE_PROGRAM, File, "--", Standard}, "no recursion"};
}

/// Writes and re-checks every fix, but leaves the files for the next round.
Command findFixes(std::vector<std::string> Arguments) {
  Arguments.insert(Arguments.begin(), UNRECURSE_PROGRAM);
  return {Arguments, "can be rewritten, 0 cannot", 1};
}

Command findFixesIn(const std::string &File) {
  return findFixes({File, "--", Standard});
}

void againstCompiler(const Workbench &Bench) {
  std::string Clean = Bench.write("clean.cpp", heavyHeaders());
  std::string Fixable =
      Bench.write("fixable.cpp", heavyHeaders() + recursiveFunctions(20));
  std::vector<Cost> Costs =
      Bench.compare({findNothing(Clean), compile(Clean), findFixesIn(Fixable),
                     compile(Fixable)});
  printCosts("nothing to fix / `clang++ -fsyntax-only`", Costs[0], Costs[1],
             1.15);
  printCosts("20 fixes / `clang++ -fsyntax-only`", Costs[2], Costs[3], 2.3);
}

Cost beyond(const Cost &Whole, const Cost &Fixed) {
  return {Whole.CpuSeconds - Fixed.CpuSeconds,
          Whole.WallSeconds - Fixed.WallSeconds,
          Whole.PeakMegabytes - Fixed.PeakMegabytes};
}

/// The cost of starting up would hide faster growth, so it is taken off.
void growth(const Workbench &Bench, const std::string &What,
            std::string (*Generate)(int), int Size) {
  std::vector<Cost> Costs = Bench.compare(
      {findFixesIn(Bench.write("least.cpp", recursiveFunctions(4))),
       findFixesIn(Bench.write("small.cpp", Generate(Size))),
       findFixesIn(Bench.write("large.cpp", Generate(10 * Size)))});
  printCosts(formatv("{0:N} / {1:N} {2}, less start-up", 10 * Size, Size, What),
             beyond(Costs[2], Costs[0]), beyond(Costs[1], Costs[0]),
             LinearGrowth);
}

/// Returns the folder of the compilation database.
std::string writeProject(const Workbench &Bench, int Files) {
  std::string Entries;
  for (int I = 0; I < Files; ++I) {
    std::string Name = formatv("unit{0}.cpp", I);
    std::string Path =
        Bench.write(Name, formatv("#include <map>\n#include <string>\n"
                                  "namespace unit{0} {{\n{1}}\n",
                                  I, recursiveFunctions(20)));
    Entries += formatv(
        R"({0}{{"directory": "{1}", "file": "{2}", "command": "c++ -c {2}"})",
        I ? ",\n" : "", llvm::sys::path::parent_path(Path), Name);
  }
  std::string Path = Bench.write("compile_commands.json", "[" + Entries + "]");
  return llvm::sys::path::parent_path(Path).str();
}

void onTwoCores(const Workbench &Bench) {
  std::string Project = writeProject(Bench, 12);
  std::vector<Cost> Costs = Bench.compare(
      {findFixes({"-p", Project, "-j2"}), findFixes({"-p", Project, "-j1"})});
  printRow("`-j2` / `-j1` on 12 files: elapsed time", "s", Costs[0].WallSeconds,
           Costs[1].WallSeconds, NearlyHalf);
}

} // namespace
} // namespace unrecurse::bench

int main(int Count, char **Arguments) {
  using namespace unrecurse::bench;
  llvm::InitLLVM Init(Count, Arguments);
  cl::OptionCategory Category("unrecurse-bench-tool options");
  cl::opt<unsigned> Repetitions(
      "repetitions", cl::init(3),
      cl::desc("Most runs of each command; the cheapest counts (3)"),
      cl::cat(Category));
  cl::opt<unsigned> Functions(
      "functions", cl::init(1000),
      cl::desc(
          "Measure growth from this many functions to ten times more (1000)"),
      cl::cat(Category));
  cl::opt<unsigned> CallSites(
      "call-sites", cl::init(20),
      cl::desc("The same for call sites in a function (20)"),
      cl::cat(Category));
  cl::HideUnrelatedOptions(Category);
  cl::ParseCommandLineOptions(Count, Arguments, "measures unrecurse itself\n");

  Workbench Bench(Repetitions);
  llvm::outs() << "| A / B | A | B | ratio | target |\n|---|---|---|---|---|\n";
  againstCompiler(Bench);
  growth(Bench, "functions", recursiveFunctions, Functions);
  growth(Bench, "call sites", callSites, CallSites);
  onTwoCores(Bench);
}
