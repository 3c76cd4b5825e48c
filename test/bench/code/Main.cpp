// Times rewritten code against the original and against hand-written loops.
// Takes the names of the workloads to run, such as `height clone`, or `walks`
// or `builders`, and Google Benchmark's options, such as
// --benchmark_repetitions=5.
#include "test/bench/code/Heap.h"
#include "test/bench/code/Table.h"
#include <benchmark/benchmark.h>
#include <iostream>

namespace unrecurse::bench {
namespace {

/// Many short repetitions in random order: other load on the machine then hits
/// all variants alike, and the fastest repetition has escaped it.
std::vector<std::string> DefaultOptions = {
    "--benchmark_repetitions=25", "--benchmark_min_time=0.004",
    "--benchmark_enable_random_interleaving=true"};

/// Writes each benchmark's least CPU time into its figure.
class FastestRun : public benchmark::BenchmarkReporter {
public:
  void watch(const std::string &Name, Figure &Into) { Figures[Name] = &Into; }

  bool ReportContext(const Context &Machine) override {
    PrintBasicContext(&GetErrorStream(), Machine);
    return true;
  }
  void ReportRuns(const std::vector<Run> &Runs) override {
    for (const Run &Each : Runs) {
      if (Each.run_type != Run::RT_Iteration)
        continue;
      std::optional<double> &Best =
          Figures.at(Each.run_name.function_name)->Time;
      if (!Best || Each.GetAdjustedCPUTime() < *Best)
        Best = Each.GetAdjustedCPUTime();
    }
  }

private:
  std::map<std::string, Figure *> Figures;
};

std::string nameOf(const Workload &Subject, const Variant &Functions) {
  return Subject.Name + "/" + Subject.Input + "/" + Functions.Name;
}

Results resultsOf(Batch &Work, const Variant &Functions) {
  Work.run(Functions);
  Results Computed = Work.results();
  Work.reset();
  return Computed;
}

bool variantsAgree(const Workload &Subject) {
  Results Expected =
      resultsOf(*Subject.Work, *std::ranges::find(variants(), Version::Original,
                                                  &Variant::Source));
  for (const Variant &Functions : variants())
    if (resultsOf(*Subject.Work, Functions) != Expected) {
      std::cerr << "error: " << nameOf(Subject, Functions)
                << " does not give the original's result\n";
      return false;
    }
  return true;
}

void timeBatches(benchmark::State &State, Batch *Work,
                 const Variant *Functions) {
  // A long batch is timed only once, and would otherwise find the caches cold.
  Work->run(*Functions);
  Work->reset();
  for ([[maybe_unused]] auto Iteration : State) {
    Work->run(*Functions);
    State.PauseTiming();
    Work->reset();
    State.ResumeTiming();
  }
}

/// Measures the heap now, and registers the timings.
void enroll(Measured &Row, FastestRun &Reporter) {
  Batch &Work = *Row.Subject->Work;
  for (const Variant &Functions : variants()) {
    Figure &Into = Row.Figures[{Functions.BuiltBy, Functions.Source}];
    Into.PeakHeap = peakHeapOf([&] { Work.run(Functions); });
    Work.reset();
    std::string Name = nameOf(*Row.Subject, Functions);
    benchmark::RegisterBenchmark(Name.c_str(), timeBatches, &Work, &Functions);
    Reporter.watch(Name, Into);
  }
}

std::vector<Measured> measure(const std::vector<Workload> &All) {
  std::vector<Measured> Rows;
  Rows.reserve(All.size());
  FastestRun Reporter;
  for (const Workload &Subject : All)
    enroll(Rows.emplace_back(Measured{&Subject, {}}), Reporter);
  benchmark::RunSpecifiedBenchmarks(&Reporter);
  return Rows;
}

/// Returns the arguments that Google Benchmark does not know.
std::vector<std::string> parseOptions(int Count, char **Given) {
  std::vector<char *> Arguments = {Given[0]};
  for (std::string &Option : DefaultOptions)
    Arguments.push_back(Option.data());
  Arguments.insert(Arguments.end(), Given + 1, Given + Count);
  Count = Arguments.size();
  benchmark::Initialize(&Count, Arguments.data());
  return {Arguments.begin() + 1, Arguments.begin() + Count};
}

bool isCalled(const Workload &Subject, const std::string &Name) {
  return Subject.Name.starts_with(Name) ||
         Name == (Subject.Kind == Family::Walks ? "walks" : "builders");
}

/// Without names, keeps everything. Fails on a name that fits nothing.
bool keepOnly(const std::vector<std::string> &Names,
              std::vector<Workload> &All) {
  for (const std::string &Name : Names)
    if (std::ranges::none_of(
            All, [&](auto &Each) { return isCalled(Each, Name); })) {
      std::cerr << "error: '" << Name << "' is no option and no workload\n";
      return false;
    }
  if (!Names.empty())
    std::erase_if(All, [&](const Workload &Each) {
      return std::ranges::none_of(
          Names, [&](auto &Name) { return isCalled(Each, Name); });
    });
  return true;
}

} // namespace
} // namespace unrecurse::bench

int main(int Count, char **Arguments) {
  using namespace unrecurse::bench;
  std::vector<std::string> Names = parseOptions(Count, Arguments);
  keepFreedMemory();
  std::vector<Workload> All;
  addListWorkloads(All);
  addBuildWorkloads(All);
  addWalkWorkloads(All);
  if (!keepOnly(Names, All))
    return 2;
  if (!std::ranges::all_of(All, variantsAgree))
    return 1;
  printTable(measure(All));
}
