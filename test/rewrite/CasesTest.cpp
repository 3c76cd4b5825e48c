// Rewrites each program under test/cases/, and runs it beside the original.
#include "test/rewrite/Findings.h"
#include <gmock/gmock.h>

namespace unrecurse::test {
namespace {

using testing::HasSubstr;
using testing::Not;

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

class Cases : public testing::TestWithParam<std::string>, protected Scratch {
protected:
  Cases() {
    for (const char *Name : {"probe.h", "heap-meter.c"})
      write(Name, readFile(sourcePath("test/cases/") + Name));
    write(Case.Name, Case.Text);
  }

  void build(const std::string &Program, std::vector<std::string> Command) {
    Command.insert(Command.end(),
                   {Case.standardFlag(), "-O0", "-Wall", "-Wextra", "-Werror",
                    Case.Name, "-o", Program});
    Outcome Build = run(Command);
    ASSERT_EQ(Build.ExitCode, 0) << "building " << Program << ": " << Build;
  }

  void rewrite() {
    Outcome Fix = runTool(Case.arguments({"--fix", "--format=json"}));
    std::vector<Finding> Found = findingsOf(Fix);
    ASSERT_FALSE(Found.empty()) << "the case has no recursion";
    for (const Finding &Each : Found) {
      EXPECT_THAT(Each.Reason, Not(HasSubstr("internal error"))) << Each;
      EXPECT_TRUE(MayDecline || Each.Reason.empty()) << Each;
    }
    std::string Once = read(Case.Name);
    Outcome Again = runTool(Case.arguments({"--fix"}));
    EXPECT_EQ(Again.ExitCode, Fix.ExitCode) << Again;
    EXPECT_EQ(read(Case.Name), Once) << "a second run changed the file";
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

  void compareShallowRuns() const {
    for (const char *Size : {"0", "1", "2", "5", "12", "75"}) {
      SCOPED_TRACE(std::string("at size ") + Size);
      Outcome Before = execute("original", Size);
      Outcome After = execute("rewritten", Size);
      ASSERT_NO_FATAL_FAILURE(expectSame(Before, After));
      ASSERT_NO_FATAL_FAILURE(expectSame(Before, execute("sanitized", Size)));
      expectNoNewLeak(Before, After);
    }
  }

  void compareDeepRuns(const std::string &Size) const {
    SCOPED_TRACE("at size " + Size);
    EXPECT_TRUE(MayDecline ||
                execute("original", Size, SmallStack).ExitCode != 0)
        << "the original fits the small stack, so the run proves nothing";
    Outcome Before = execute("original", Size, HugeStack);
    Outcome After =
        execute("rewritten", Size, MayDecline ? HugeStack : SmallStack);
    ASSERT_NO_FATAL_FAILURE(expectSame(Before, After));
    expectNoNewLeak(Before, After);
    expectHeapLimit(Before, After);
  }

  const Sample Case = Sample::fromFile(sourcePath("test/cases/" + GetParam()));
  const bool MayDecline = Case.setting("may-decline").has_value();
};

TEST_P(Cases, BehaveAsBefore) {
  Outcome Meter = run({"gcc", "-c", "heap-meter.c"});
  ASSERT_EQ(Meter.ExitCode, 0) << Meter;
  ASSERT_NO_FATAL_FAILURE(build("original", {Case.gcc(), "heap-meter.o"}));
  ASSERT_NO_FATAL_FAILURE(rewrite());
  ASSERT_NO_FATAL_FAILURE(build("rewritten", {Case.gcc(), "heap-meter.o"}));
  ASSERT_NO_FATAL_FAILURE(
      build("sanitized", {Case.clang(), "-fsanitize=address,undefined",
                          "-fno-sanitize-recover=all"}));
  ASSERT_NO_FATAL_FAILURE(compareShallowRuns());
  if (std::string Size = Case.setting("deep").value_or(DefaultDepth);
      Size != "0")
    compareDeepRuns(Size);
}

INSTANTIATE_TEST_SUITE_P(, Cases,
                         testing::ValuesIn(filesIn("test/cases",
                                                   "*/*.{c,cpp}")),
                         nameAfterFile);

} // namespace
} // namespace unrecurse::test
