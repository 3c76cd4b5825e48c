// Rewrites each program under test/cases/, and runs it beside the original.
#include "test/rewrite/Findings.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include <gmock/gmock.h>
#include <map>

namespace unrecurse::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using Words = std::vector<std::string>;
using TextByName = std::map<std::string, std::string>;

constexpr char DefaultDepth[] = "50000";
/// In KiB.
constexpr char SmallStack[] = "256";
constexpr char HugeStack[] = "2097152";
/// What `heap: same` lets a rewrite add, whatever the depth.
constexpr long long SpareBytes = 4096;

struct HeapUse {
  long long Asked = 0;
  long long Unfreed = 0;
};

HeapUse heapUseOf(const Outcome &Run) {
  HeapUse Use;
  EXPECT_EQ(std::sscanf(Run.Err.c_str(), "asked=%lld unfreed=%lld", &Use.Asked,
                        &Use.Unfreed),
            2)
      << Run;
  return Use;
}

/// The file at \p Path, with the rest of its folder if it is called `main`.
TextByName filesOfCase(const std::string &Path) {
  namespace path = llvm::sys::path;
  std::string Folder = path::parent_path(Path).str();
  TextByName Files;
  for (const std::string &Name : path::stem(Path) == "main"
                                     ? filesIn(Folder, "*")
                                     : Words{path::filename(Path).str()})
    Files[Name] = readFile(sourcePath(Folder) + "/" + Name);
  return Files;
}

/// Files in a folder of test/cases/, and the main files of its subfolders.
Words allCases() {
  Words Found = filesIn("test/cases", "*/*.{c,cpp}");
  std::erase_if(Found, [](llvm::StringRef Path) {
    return Path.count('/') > 1 && llvm::sys::path::stem(Path) != "main";
  });
  return Found;
}

struct Configuration {
  Words Flags;
  /// The program that is built from the unchanged case with these flags.
  std::string Original;
};

class Cases : public testing::TestWithParam<std::string>, protected Scratch {
protected:
  Cases() {
    for (const char *Name : {"probe.h", "heap-meter.c"})
      write(Name, readFile(sourcePath("test/cases/") + Name));
    restoreFiles();
  }

  void restoreFiles() const {
    for (const auto &[Name, Text] : Files)
      write(Name, Text);
  }

  TextByName currentFiles() const {
    TextByName Current;
    for (const std::string &Name : llvm::make_first_range(Files))
      Current[Name] = read(Name);
    return Current;
  }

  void appendSetting(Words &Command, llvm::StringRef Key) const {
    std::string Line = Case.setting(Key).value_or("");
    for (llvm::StringRef Word : llvm::split(Line, ' '))
      if (!Word.empty())
        Command.push_back(Word.str());
  }

  void appendSources(Words &Command) const {
    for (const std::string &Name : llvm::make_first_range(Files))
      if (Name.ends_with(".c") || Name.ends_with(".cpp"))
        Command.push_back(Name);
  }

  std::vector<Configuration> configurations() const {
    std::vector<Configuration> All = {{{Case.standardFlag()}, "original"}};
    if (Case.setting("also")) {
      All.push_back({{Case.standardFlag()}, "original-also"});
      appendSetting(All.back().Flags, "also");
    }
    return All;
  }

  void build(const std::string &Program, Words Command,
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
  void buildMetered(const std::string &Program,
                    const Configuration &Config) const {
    build(Program, {Case.gcc(), "-Wl,--no-as-needed", "heap-meter.o"}, Config);
  }

  Outcome fix(const Configuration &Config) const {
    Words Arguments = {"--fix", "--format=json"};
    appendSetting(Arguments, "flags");
    appendSources(Arguments);
    Arguments.emplace_back("--");
    llvm::append_range(Arguments, Config.Flags);
    return runTool(Arguments);
  }

  /// Returns whether the tool says that recursion is left.
  bool rewrite(const Configuration &Config) {
    restoreFiles();
    Outcome Fix = fix(Config);
    for (const Finding &Each : findingsOf(Fix)) {
      HasRecursion = true;
      EXPECT_THAT(Each.Reason, Not(HasSubstr("internal error"))) << Each;
      EXPECT_TRUE(MayDecline || Each.Reason.empty()) << Each;
    }
    TextByName Once = currentFiles();
    Outcome Again = fix(Config);
    EXPECT_EQ(Again.ExitCode, Fix.ExitCode) << Again;
    EXPECT_EQ(currentFiles(), Once) << "a second run changed a file";
    return Fix.ExitCode != 0;
  }

  /// The limit on CPU time ends a loop that a rewrite has made endless.
  Outcome execute(const std::string &Program, const std::string &Size,
                  const std::string &Stack = "8192") const {
    return shell("ulimit -c 0; ulimit -t 60; ulimit -s " + Stack +
                 "; export ASAN_OPTIONS=detect_leaks=0; exec ./" + Program +
                 " " + Size);
  }

  static void expectSame(const Outcome &Before, const Outcome &After) {
    ASSERT_EQ(Before.ExitCode, 0) << "the original: " << Before;
    ASSERT_EQ(After.ExitCode, 0) << "the rewrite: " << After;
    ASSERT_EQ(After.Out, Before.Out);
  }

  static void expectNoNewLeak(const Outcome &Before, const Outcome &After) {
    EXPECT_LE(heapUseOf(After).Unfreed, heapUseOf(Before).Unfreed);
  }

  void expectHeapLimit(const Outcome &Before, const Outcome &After) const {
    std::optional<std::string> Limit = Case.setting("heap");
    if (!Limit)
      return;
    ASSERT_THAT(*Limit, testing::AnyOf("same", "less"));
    long long Original = heapUseOf(Before).Asked;
    EXPECT_LE(heapUseOf(After).Asked,
              *Limit == "same" ? Original + SpareBytes : Original / 2)
        << "heap: " << *Limit;
  }

  void compareShallowRuns(const Configuration &Config) const {
    SCOPED_TRACE("built with " + llvm::join(Config.Flags, " "));
    ASSERT_NO_FATAL_FAILURE(buildMetered("rewritten", Config));
    ASSERT_NO_FATAL_FAILURE(
        build("sanitized",
              {Case.clang(), "-Wno-unknown-warning-option",
               "-fsanitize=address,undefined", "-fno-sanitize-recover=all"},
              Config));
    for (const char *Size : {"0", "1", "2", "5", "12", "75"}) {
      SCOPED_TRACE(std::string("at size ") + Size);
      Outcome Before = execute(Config.Original, Size);
      Outcome After = execute("rewritten", Size);
      ASSERT_NO_FATAL_FAILURE(expectSame(Before, After));
      ASSERT_NO_FATAL_FAILURE(expectSame(Before, execute("sanitized", Size)));
      expectNoNewLeak(Before, After);
    }
  }

  void compareDeepRuns(const Configuration &Config, bool IsLeft) {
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
  void checkRewrite(const Configuration &Own,
                    llvm::ArrayRef<Configuration> All) {
    SCOPED_TRACE("rewritten with " + llvm::join(Own.Flags, " "));
    bool IsLeft = rewrite(Own);
    for (const Configuration &Other : All) {
      if (&Other == &Own)
        continue;
      ASSERT_NO_FATAL_FAILURE(compareShallowRuns(Other));
    }
    ASSERT_NO_FATAL_FAILURE(compareShallowRuns(Own));
    compareDeepRuns(Own, IsLeft);
  }

  const Sample Case = Sample::fromFile(sourcePath("test/cases/" + GetParam()));
  const TextByName Files = filesOfCase("test/cases/" + GetParam());
  const bool MayDecline = Case.setting("may-decline").has_value();
  const std::string Depth = Case.setting("deep").value_or(DefaultDepth);
  /// Whether these hold in any configuration.
  bool HasRecursion = false;
  bool Overflows = false;
};

TEST_P(Cases, BehaveAsBefore) {
  Outcome Meter = run({"gcc", "-c", "heap-meter.c"});
  ASSERT_EQ(Meter.ExitCode, 0) << Meter;
  const std::vector<Configuration> All = configurations();
  for (const Configuration &Each : All)
    ASSERT_NO_FATAL_FAILURE(buildMetered(Each.Original, Each));
  for (const Configuration &Each : All)
    ASSERT_NO_FATAL_FAILURE(checkRewrite(Each, All));
  EXPECT_TRUE(HasRecursion) << "the case has no recursion";
  EXPECT_TRUE(Overflows || MayDecline || Depth == "0")
      << "the original fits the small stack, so the run proves nothing";
}

INSTANTIATE_TEST_SUITE_P(, Cases, testing::ValuesIn(allCases()), nameAfterFile);

} // namespace
} // namespace unrecurse::test
