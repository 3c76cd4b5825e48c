// The support code: how it compiles, and what a rewrite does without memory.
#include "test/support/Sample.h"
#include <gmock/gmock.h>

namespace unrecurse::test {
namespace {

class SupportHeader : public testing::Test, protected Scratch {
protected:
  void expectCleanAs(const Sample &User, const std::string &Flags) const {
    write("unrecurse.h", readFile(sourcePath("rewriters/support/unrecurse.h")));
    write(User.Name, "extern int size, frame, value;\n#include "
                     "\"unrecurse.h\"\n#include \"unrecurse.h\"\n" +
                         User.Text);
    for (const std::string &Compiler : {User.gcc(), User.clang()}) {
      Outcome Build = shell(
          "'" + Compiler +
          "' -c -O2 -Wall -Wextra -Wshadow -pedantic "
          "-Wconversion -Wsign-conversion -Wcast-qual -Wundef " +
          (User.isC()
               ? "-Wc++-compat "
               : "-Weffc++ -Wold-style-cast -Wzero-as-null-pointer-constant ") +
          Flags + " " + User.Name);
      EXPECT_EQ(Build.ExitCode, 0) << Compiler;
      EXPECT_EQ(Build.Err, "") << Compiler;
    }
  }

  /// Rewrites \p Text, builds it and runs it. Standard output ends with the
  /// program's status as the shell has it.
  std::string outputOfRewritten(const std::string &Text) const {
    Sample Program = Sample::fromText(Text);
    write(Program.Name, Program.Text);
    Outcome Fix = runTool(Program.arguments({"--fix"}));
    EXPECT_EQ(Fix.ExitCode, 0) << Fix;
    Outcome Build = run({Program.gcc(), Program.standardFlag(), Program.Name});
    EXPECT_EQ(Build.ExitCode, 0) << Build;
    return shell("ulimit -c 0; ./a.out && echo 'exit 0' || echo \"exit $?\"")
        .Out;
  }
};

/// Templates show most of their faults only when they are instantiated.
constexpr char CxxUser[] = R"(
#include <vector>
struct Frame { unrecurse::Slot<std::vector<int>> items{}; };
int use(std::vector<int> &items, int *node) {
  unrecurse::Stack<Frame> frames;
  frames.push().items.set(items);
  items = frames.top().items.take();
  frames.pop();
    unrecurse::Buffer<int *> buffer;
  unrecurse::SmallStack<int *> nodes(buffer);
  nodes.push(node);
  node = nodes.top();
  unrecurse::Machine<void>().run();
  unrecurse::dispose(items);
  unrecurse::destroy(node);
  unrecurse::Machine<int> machine;
  unrecurse::Call<int> call = machine.call();
  unrecurse::push<Frame>(call, [=](Frame &) { call.finish(1); });
  return machine.run();
}
)";

TEST_F(SupportHeader, IsCleanC99) { expectCleanAs({"user.c", ""}, "-std=c99"); }

TEST_F(SupportHeader, IsCleanCxx11) {
  expectCleanAs({"user.cpp", CxxUser}, "-std=c++11");
}

TEST_F(SupportHeader, IsCleanCxx23) {
  expectCleanAs({"user.cpp", CxxUser}, "-std=c++23");
}

TEST_F(SupportHeader, NeedsNeitherExceptionsNorRtti) {
  expectCleanAs({"user.cpp", CxxUser}, "-std=c++11 -fno-exceptions -fno-rtti");
}

TEST_F(SupportHeader, ServesAsItWasFirstReleased) {
  std::string Released =
      readFile(sourcePath("test/fixtures/released/unrecurse.h"));
  write("support.h", Released);
  EXPECT_EQ(outputOfRewritten(R"(// flags: --support-header=support.h
int g(int n);
int f(int n) { return n ? g(n - 1) + 1 : 0; }
int g(int n) { return f(n) % 7; }
int main() { return f(1000000); })"),
            "exit 1\n");
  EXPECT_EQ(read("support.h"), Released);
}

/// Headers that different releases have rewritten bring their own parts, and
/// each translation unit takes the first copy of a part that it meets.
TEST_F(SupportHeader, MixesWithTheReleasedPartsInOneProgram) {
  write("old.h", readFile(sourcePath("test/fixtures/released/unrecurse.h")));
  write("new.h", readFile(sourcePath("rewriters/support/unrecurse.h")));
  write("unit.cpp", R"(
#define UNRECURSE_BARE_STACK_V1
#define UNRECURSE_BARE_MACHINE_V1
#include FIRST
#undef UNRECURSE_BARE_STACK_V1
#undef UNRECURSE_BARE_MACHINE_V1
#include SECOND
template <class Stack> int fill() {
  Stack numbers;
  for (int n = 0; n < 1000; ++n) numbers.push(n);
  int sum = 0;
  for (; !numbers.empty(); numbers.pop()) sum += numbers.top();
  return sum;
}
template <class Machine> int drive() {
  Machine machine;
  unrecurse::Call<int> call = machine.call();
  unrecurse::push<char[5000]>(call, [=](char (&)[5000]) { call.finish(7); });
  return machine.run();
}
// The sizes of the classes, or 0 if they do not work.
unsigned long NAME() {
  using namespace unrecurse;
  if (fill<Stack<int>>() + fill<BareStack<int>>() != 999000 ||
      drive<Machine<int>>() + drive<BareMachine<int>>() != 14)
    return 0;
  return sizeof(Stack<int>) + sizeof(BareStack<int>) + sizeof(Machine<int>) +
         sizeof(BareMachine<int>);
})");
  write("main.cpp", "unsigned long a(), b();\n"
                    "int main() { return !a() || a() != b(); }\n");
  Outcome Run = shell(R"(
cxx="g++ -std=c++11"
$cxx -c unit.cpp -o a.o -DNAME=a '-DFIRST="old.h"' '-DSECOND="new.h"'
$cxx -c unit.cpp -o b.o -DNAME=b '-DFIRST="new.h"' '-DSECOND="old.h"'
$cxx main.cpp a.o b.o; ./a.out
$cxx main.cpp b.o a.o; ./a.out)");
  EXPECT_EQ(Run.ExitCode, 0) << Run;
}

TEST_F(SupportHeader, IsIncludedWithoutTheMacrosThatWouldBreakIt) {
  EXPECT_EQ(outputOfRewritten(R"(// flags: --support-header=support.h
#define local static
#include <cstddef>
local int f(int n) { return n ? f(n - 1) % 7 + n / n : 0; }
int main() { return f(1000000); })"),
            "exit 1\n");
}

/// A program whose third allocation fails while \p Functions recurse.
std::string starvedCxx(const std::string &Functions) {
  return R"(
// std: c++11
#include <cstdio>
#include <cstdlib>
#include <new>
static int made, held, alive, deepest, misordered;
void *operator new(std::size_t size) {
  if (++made == 3) throw std::bad_alloc();
  ++held;
  return std::malloc(size);
}
void operator delete(void *block) noexcept { --held; std::free(block); }
struct Level {
  int depth;
  Level() : depth(deepest = ++alive) {}
  ~Level() { misordered += depth != alive--; }
};
)" + Functions +
         R"(
int main() {
  try { f(100000); } catch (const std::bad_alloc &) { std::puts("caught"); }
  std::printf("deep %d, alive %d, misordered %d, held %d\n", deepest > 32,
              alive, misordered, held);
}
)";
}

constexpr char Unwound[] =
    "caught\ndeep 1, alive 0, misordered 0, held 0\nexit 0\n";

TEST_F(SupportHeader, BadAllocUnwindsAStackNewestFirst) {
  EXPECT_EQ(outputOfRewritten(starvedCxx(R"(
void f(int n) { Level first, second; if (n) f(n - 1); })")),
            Unwound);
}

TEST_F(SupportHeader, BadAllocUnwindsAGroupNewestFirst) {
  EXPECT_EQ(outputOfRewritten(starvedCxx(R"(
void g(int n);
void f(int n) { Level first, second; if (n) g(n - 1); }
void g(int n) { Level only; f(n); })")),
            Unwound);
}

TEST_F(SupportHeader, BadAllocFreesASmallStack) {
  EXPECT_EQ(
      outputOfRewritten("// flags: --support-header=support.h" + starvedCxx(R"(
int f(int n) { ++deepest; return n ? f(n - 1) / n : 0; })")),
      Unwound);
}

/// A program with \p Macros in which \p Functions need frames on the heap.
std::string deepC(const std::string &Macros, const std::string &Functions) {
  return "// std: c99\n" + Macros + R"(
#include <stdio.h>
#include <stdlib.h>
#include "counters.h"
)" + Functions +
         R"(
int main(void) {
  int result = f(100000);
  printf("result %d, allocated %d, held %d\n", result, made > 0, held);
  return 0;
}
)";
}

class SupportHeaderInC : public SupportHeader,
                         public testing::WithParamInterface<const char *> {
protected:
  SupportHeaderInC() { write("counters.h", "static int made, held;\n"); }
};

constexpr char NoMemory[] = R"(
#define UNRECURSE_MALLOC(size) NULL
#define UNRECURSE_FREE(block) (void)(block)
)";

TEST_P(SupportHeaderInC, UsesTheGivenAllocator) {
  EXPECT_EQ(outputOfRewritten(deepC(R"(
#define UNRECURSE_MALLOC(size) (++made, ++held, malloc(size))
#define UNRECURSE_FREE(block) (--held, free(block))
)",
                                    GetParam())),
            "result 99999, allocated 1, held 0\nexit 0\n");
}

TEST_P(SupportHeaderInC, AbortsWithoutMemory) {
  EXPECT_EQ(outputOfRewritten(deepC(NoMemory, GetParam())), "exit 134\n");
}

TEST_P(SupportHeaderInC, TakesTheGivenActionWithoutMemory) {
  EXPECT_EQ(outputOfRewritten(deepC("#define UNRECURSE_FAIL() exit(7)" +
                                        std::string(NoMemory),
                                    GetParam())),
            "exit 7\n");
}

TEST_P(SupportHeaderInC, AbortsIfTheGivenActionReturns) {
  EXPECT_EQ(outputOfRewritten(deepC(
                "#define UNRECURSE_FAIL() (puts(\"failed\"), fflush(stdout))" +
                    std::string(NoMemory),
                GetParam())),
            "failed\nexit 134\n");
}

INSTANTIATE_TEST_SUITE_P(Alone, SupportHeaderInC, testing::Values(R"(
int f(int n) { return n ? (f(n - 1) + n) / 2 : 0; })"));

INSTANTIATE_TEST_SUITE_P(Group, SupportHeaderInC, testing::Values(R"(
int g(int n);
int f(int n) { return n ? g(n) / 2 : 0; }
int g(int n) { return f(n - 1) + n; })"));

} // namespace
} // namespace unrecurse::test
