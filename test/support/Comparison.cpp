#include "test/support/Comparison.h"
#include "llvm/ADT/StringExtras.h"
#include <gmock/gmock.h>

namespace unrecurse::test {

using testing::HasSubstr;
using testing::Not;

/// In KiB.
static constexpr char SmallStack[] = "256";
static constexpr char HugeStack[] = "2097152";
/// What `heap: same` lets a rewrite add, whatever the depth.
static constexpr long long SpareBytes = 4096;

namespace {
struct HeapUse {
  long long Asked = 0;
  long long Unfreed = 0;
};
} // namespace

static HeapUse heapUseOf(const Outcome &Run) {
  HeapUse Use;
  EXPECT_EQ(std::sscanf(Run.Err.c_str(), "asked=%lld unfreed=%lld", &Use.Asked,
                        &Use.Unfreed),
            2)
      << Run;
  return Use;
}

static void expectSame(const Outcome &Before, const Outcome &After) {
  ASSERT_EQ(Before.ExitCode, 0) << "the original: " << Before;
  ASSERT_EQ(After.ExitCode, 0) << "the rewrite: " << After;
  ASSERT_EQ(After.Out, Before.Out);
}

static void expectNoNewLeak(const Outcome &Before, const Outcome &After) {
  EXPECT_LE(heapUseOf(After).Unfreed, heapUseOf(Before).Unfreed);
}

Comparison::Comparison(Sample Main, TextByName Files)
    : Main(std::move(Main)), Files(std::move(Files)) {
  for (const char *Name : {"probe.h", "heap-meter.c"})
    write(Name, readFile(sourcePath("test/cases/") + Name));
}

void Comparison::writeFiles(const TextByName &Texts) const {
  for (const auto &[Name, Text] : Texts)
    write(Name, Text);
}

TextByName Comparison::currentFiles() const {
  TextByName Current;
  for (const std::string &Name : llvm::make_first_range(Files))
    Current[Name] = read(Name);
  return Current;
}

void Comparison::appendSetting(Words &Command, llvm::StringRef Key) const {
  std::string Line = Main.setting(Key).value_or("");
  for (llvm::StringRef Word : llvm::split(Line, ' '))
    if (!Word.empty())
      Command.push_back(Word.str());
}

void Comparison::appendSources(Words &Command) const {
  for (const std::string &Name : llvm::make_first_range(Files))
    if (Name.ends_with(".c") || Name.ends_with(".cpp"))
      Command.push_back(Name);
}

std::vector<Comparison::Configuration> Comparison::configurations() const {
  std::vector<Configuration> All = {{{Main.standardFlag()}, "original"}};
  if (Main.setting("also")) {
    All.push_back({{Main.standardFlag()}, "original-also"});
    appendSetting(All.back().Flags, "also");
  }
  return All;
}

void Comparison::build(const std::string &Program, Words Command,
                       const Configuration &Config) const {
  llvm::append_range(Command, Config.Flags);
  Command.insert(Command.end(), {"-O0", "-Wall", "-Wextra", "-Werror"});
  appendSetting(Command, "warnings");
  appendSources(Command);
  Command.insert(Command.end(), {"-o", Program});
  Outcome Build = run(Command);
  ASSERT_EQ(Build.ExitCode, 0) << llvm::join(Command, " ") << ": " << Build;
}

/// Every such program loads the C++ library, so its blocks are no new leak.
void Comparison::buildMetered(const std::string &Program,
                              const Configuration &Config) const {
  build(Program, {Main.gcc(), "-Wl,--no-as-needed", "heap-meter.o"}, Config);
}

void Comparison::buildOriginals(llvm::ArrayRef<Configuration> All) const {
  Outcome Meter = run({"gcc", "-c", "heap-meter.c"});
  ASSERT_EQ(Meter.ExitCode, 0) << Meter;
  TextByName Rewritten = currentFiles();
  writeFiles(Files);
  for (const Configuration &Each : All)
    ASSERT_NO_FATAL_FAILURE(buildMetered(Each.Original, Each));
  writeFiles(Rewritten);
}

Outcome Comparison::fix(const Configuration &Config) const {
  Words Arguments = {"--fix", "--format=json"};
  appendSetting(Arguments, "flags");
  appendSources(Arguments);
  Arguments.emplace_back("--");
  llvm::append_range(Arguments, Config.Flags);
  return runTool(Arguments);
}

void Comparison::expectPlain(const Outcome &Fix) const {
  EXPECT_EQ(Fix.ExitCode, 0) << "recursion is left: " << Fix;
  for (const auto &[Name, Text] : currentFiles())
    EXPECT_LE(machineryIn(Text), machineryIn(Files.at(Name)))
        << "the rewrite is not plain loops:\n"
        << Text;
}

/// Returns whether the tool says that recursion is left.
bool Comparison::rewrite(const Configuration &Config) {
  writeFiles(Files);
  Outcome Fix = fix(Config);
  for (const Finding &Each : Found.emplace_back(findingsOf(Fix))) {
    EXPECT_THAT(Each.Reason, Not(HasSubstr("internal error"))) << Each;
    EXPECT_TRUE(MayDecline || Each.Reason.empty()) << Each;
  }
  if (Main.setting("plain"))
    expectPlain(Fix);
  if (TextByName Once = currentFiles(); Once != Files) {
    Outcome Again = fix(Config);
    EXPECT_EQ(Again.ExitCode, Fix.ExitCode) << Again;
    EXPECT_EQ(currentFiles(), Once) << "a second run changed a file";
  }
  return Fix.ExitCode != 0;
}

/// The limit on CPU time ends a loop that a rewrite has made endless.
Outcome Comparison::execute(const std::string &Program, const std::string &Size,
                            const std::string &Stack) const {
  return shell("ulimit -c 0; ulimit -t 60; ulimit -s " + Stack +
               "; export ASAN_OPTIONS=detect_leaks=0; exec ./" + Program + " " +
               Size);
}

void Comparison::expectHeapLimit(const Outcome &Before,
                                 const Outcome &After) const {
  std::optional<std::string> Limit = Main.setting("heap");
  if (!Limit)
    return;
  ASSERT_THAT(*Limit, testing::AnyOf("same", "less"));
  long long Original = heapUseOf(Before).Asked;
  EXPECT_LE(heapUseOf(After).Asked,
            *Limit == "same" ? Original + SpareBytes : Original / 2)
      << "heap: " << *Limit;
}

void Comparison::compareShallowRuns(const Configuration &Config) const {
  SCOPED_TRACE("built with " + llvm::join(Config.Flags, " "));
  ASSERT_NO_FATAL_FAILURE(buildMetered("rewritten", Config));
  ASSERT_NO_FATAL_FAILURE(
      build("sanitized",
            {Main.clang(), "-Wno-unknown-warning-option",
             "-fsanitize=address,undefined", "-fno-sanitize-recover=all"},
            Config));
  for (const std::string &Size : Sizes) {
    SCOPED_TRACE("at size " + Size);
    Outcome Before = execute(Config.Original, Size);
    Outcome After = execute("rewritten", Size);
    ASSERT_NO_FATAL_FAILURE(expectSame(Before, After));
    ASSERT_NO_FATAL_FAILURE(expectSame(Before, execute("sanitized", Size)));
    expectNoNewLeak(Before, After);
  }
}

void Comparison::compareDeepRuns(const Configuration &Config, bool IsLeft) {
  if (Depth == "0")
    return;
  SCOPED_TRACE("at size " + Depth);
  Overflows |= execute(Config.Original, Depth, SmallStack).ExitCode != 0;
  Outcome Before = execute(Config.Original, Depth, HugeStack);
  Outcome After = execute("rewritten", Depth,
                          MayDecline && IsLeft ? HugeStack : SmallStack);
  ASSERT_NO_FATAL_FAILURE(expectSame(Before, After));
  expectNoNewLeak(Before, After);
  expectHeapLimit(Before, After);
}

/// What is rewritten under \p Own must hold under each of \p All.
void Comparison::checkRewrite(const Configuration &Own,
                              llvm::ArrayRef<Configuration> All) {
  SCOPED_TRACE("rewritten with " + llvm::join(Own.Flags, " "));
  bool IsLeft = rewrite(Own);
  if (IsLeft && currentFiles() == Files)
    return;
  if (!has(Own.Original))
    ASSERT_NO_FATAL_FAILURE(buildOriginals(All));
  for (const Configuration &Other : All) {
    if (&Other == &Own)
      continue;
    ASSERT_NO_FATAL_FAILURE(compareShallowRuns(Other));
  }
  ASSERT_NO_FATAL_FAILURE(compareShallowRuns(Own));
  compareDeepRuns(Own, IsLeft);
}

void Comparison::check() {
  const std::vector<Configuration> All = configurations();
  for (const Configuration &Each : All)
    ASSERT_NO_FATAL_FAILURE(checkRewrite(Each, All));
}

} // namespace unrecurse::test
