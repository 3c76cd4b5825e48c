// The random differential tester. See docs/random-testing.md.

#include "runner/Folder.h"
#include "runner/Tally.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/ThreadPool.h"
#include <mutex>

using namespace unrecurse::fuzz;
namespace cl = llvm::cl;
namespace fs = llvm::sys::fs;

namespace {
struct Options {
  cl::OptionCategory Category{"unrecurse-fuzz options"};
  cl::opt<std::string> Tool{"tool", cl::Required, cl::value_desc("path"),
                            cl::desc("The unrecurse program to test"),
                            cl::cat(Category)};
  cl::opt<uint64_t> Seed{
      "seed", cl::init(1),
      cl::desc("Seed of the first program; the others count up (1)"),
      cl::cat(Category)};
  cl::opt<unsigned> Programs{"programs", cl::init(10),
                             cl::desc("Number of programs (10)"),
                             cl::cat(Category)};
  cl::opt<unsigned> Functions{
      "functions", cl::init(20),
      cl::desc("Recursive functions or groups in a program (20)"),
      cl::cat(Category)};
  cl::opt<Language> Wanted{
      "language", cl::init(Language::Both),
      cl::desc("Language of the programs"),
      cl::values(
          clEnumValN(Language::Cxx, "c++", "C++11 to C++20"),
          clEnumValN(Language::C, "c", "C99 and C11"),
          clEnumValN(Language::Both, "both", "Chosen by seed (default)")),
      cl::cat(Category)};
  cl::list<std::string> Kinds{
      "kinds", cl::CommaSeparated, cl::value_desc("a,b"),
      cl::desc("Generate only these kinds of function (all)"),
      cl::cat(Category)};
  cl::opt<double> AtLeast{
      "at-least", cl::init(95), cl::value_desc("percent"),
      cl::desc("Fail if fewer functions are rewritten (95)"),
      cl::cat(Category)};
  cl::opt<std::string> Only{
      "only", cl::value_desc("name"),
      cl::desc("Generate just this function or its group"), cl::cat(Category)};
  cl::opt<std::string> Keep{
      "keep", cl::value_desc("dir"),
      cl::desc("Keep all programs here, not just failing ones"),
      cl::cat(Category)};
  cl::opt<unsigned> Jobs{
      "j", cl::Prefix, cl::init(0),
      cl::desc("Programs tested at once (one for each core)"),
      cl::cat(Category)};
};
} // namespace

static llvm::SmallVector<unsigned> unitNumbers(const Options &Given) {
  if (Given.Programs == 0 || Given.Functions == 0)
    giveUp("--programs and --functions must be at least 1");
  if (Given.Only.empty())
    return llvm::to_vector(llvm::seq(Given.Functions.getValue()));
  if (std::optional<unsigned> Number = unitNumber(Given.Only))
    return {*Number};
  giveUp("--only takes a generated name, such as f7");
}

static void checkKinds(const Options &Given) {
  auto Known = llvm::map_range(unitKinds(), std::mem_fn(&UnitKind::Name));
  for (const std::string &Name : Given.Kinds)
    if (!llvm::is_contained(Known, Name))
      giveUp("--kinds takes some of: " + llvm::join(Known, ", "));
}

/// Commands run in other directories, so the path must be absolute.
static std::string findTool(const Options &Given) {
  llvm::SmallString<128> Path;
  if (fs::real_path(Given.Tool, Path) || !fs::can_execute(Path))
    giveUp("no program at " + Given.Tool);
  return Path.str().str();
}

static std::string makeRoot(const Options &Given) {
  if (!Given.Keep.empty())
    return Given.Keep;
  llvm::SmallString<128> Path;
  if (std::error_code Error = fs::createUniqueDirectory("unrecurse-fuzz", Path))
    giveUp("cannot create a temporary directory: " + Error.message());
  return Path.str().str();
}

static void printFailure(const Options &Given, llvm::StringRef Self,
                         const Program &Subject, const Failure &Fault,
                         llvm::StringRef Path) {
  std::string Selection =
      Fault.Unit.empty() && Given.Only.empty()
          ? "--functions " + std::to_string(Given.Functions)
          : "--only " + (Given.Only.empty() ? Fault.Unit : Given.Only);
  if (!Subject.Kinds.empty())
    Selection += " --kinds " + llvm::join(Subject.Kinds, ",");
  auto Kind = Subject.KindOf.find(Fault.Unit);
  std::string Culprit = Kind == Subject.KindOf.end()
                            ? "program"
                            : Fault.Unit + " " + Kind->second->Name.str();
  llvm::outs() << llvm::formatv(
      "FAIL seed {0} {1} ({2}): {3}\n  files: {4}/{2}\n"
      "  again: {5} --tool {6} --seed {0} --programs 1 --language {7} {8}\n",
      Subject.Seed, Culprit, Fault.Mode, Fault.Message, Path, Self,
      Given.Tool.getValue(), Subject.Lang.IsCxx ? "c++" : "c", Selection);
  llvm::outs().flush();
}

static void discard(const std::string &Path) {
  if (std::error_code Error = fs::remove_directories(Path))
    giveUp("cannot remove " + Path + ": " + Error.message());
}

static bool fuzz(const Options &Given, llvm::StringRef Self) {
  llvm::SmallVector<unsigned> Units = unitNumbers(Given);
  checkKinds(Given);
  std::string Tool = findTool(Given);
  std::string Root = makeRoot(Given);
  Tally Total;
  bool KeepsAny = !Given.Keep.empty();
  std::mutex Reporting;
  auto Test = [&](uint64_t Seed) {
    Program Subject = generateProgram(Seed, Given.Wanted, Given.Kinds, Units);
    std::string Path = llvm::formatv("{0}/seed-{1}", Root, Seed);
    Outcome Result = runTrial(Subject, Tool, modesFor(Seed), Path);
    if (Result.Failures.empty() && Given.Keep.empty())
      discard(Path);
    std::scoped_lock Lock(Reporting);
    KeepsAny |= !Result.Failures.empty();
    Total.add(Subject, Result);
    // A warning tends to be new in most units, and one example is enough.
    std::set<std::string> Shown;
    for (const Failure &Fault : Result.Failures)
      if (Fault.Warning.empty() || Shown.insert(Fault.Warning).second)
        printFailure(Given, Self, Subject, Fault, Path);
  };
  llvm::DefaultThreadPool Pool(llvm::hardware_concurrency(Given.Jobs));
  for (unsigned I = 0; I < Given.Programs; ++I)
    Pool.async(Test, Given.Seed + I);
  Pool.wait();
  if (!KeepsAny)
    discard(Root);
  return Total.report(llvm::outs(), Given.AtLeast);
}

int main(int Argc, char **Argv) {
  llvm::InitLLVM Init(Argc, Argv);
  Options Given;
  cl::HideUnrelatedOptions(Given.Category);
  if (!cl::ParseCommandLineOptions(
          Argc, Argv, "Tests unrecurse on random recursive programs.\n",
          &llvm::errs()))
    return 2;
  return fuzz(Given, Argv[0]) ? 0 : 1;
}
