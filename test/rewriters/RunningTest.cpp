// Promises that show only in how a rewritten program is built or stops.
#include "test/support/Sample.h"
#include <gmock/gmock.h>

namespace unrecurse::test {
namespace {

class Rewritten : public testing::Test, protected Scratch {
protected:
  /// Rewrites all of \p Program, and builds it as a.out.
  void build(const Sample &Program, const std::string &Compiler,
             const std::string &Flags = "") const {
    write(Program.Name, Program.Text);
    Outcome Fix = runTool(Program.arguments({"--fix"}));
    ASSERT_EQ(Fix.ExitCode, 0) << Fix;
    Outcome Build =
        shell("'" + Compiler + "' -Wall -Wextra -Werror " +
              Program.standardFlag() + " " + Flags + " " + Program.Name);
    ASSERT_EQ(Build.ExitCode, 0) << Build;
  }
};

/// Each function nests as deep as its argument says.
constexpr char EveryForm[] = R"(
// flags: --max-depth=40
#include <cstdio>
#include <stdexcept>
struct Cell { long head; Cell *tail; };

int alive = 0;
struct Guard { Guard() { ++alive; } ~Guard() { --alive; } };

long tail(long n) { return n ? tail(n - 1) : 0; }
long sum(long n) { return n ? n + sum(n - 1) : 0; }
Cell *list(long n) { return n ? new Cell{n, list(n - 1)} : nullptr; }
long counted(long n) { return n ? counted(n - 1) / 2 : 9; }
long saved(long n) { return n ? n % 2 ? saved(n - 1) : saved(n - 1) / n : 9; }
long pinned(long n) { Guard guard; return n ? pinned(n - 1) : 0; }
long pong(long n);
long ping(long n) { return n ? pong(n - 1) : 0; }
long pong(long n) { return n ? ping(n - 1) : 1; }
long inner(long n);
long outer(long n) { Guard guard; return n ? inner(n - 1) : 0; }
long inner(long n) { return n ? outer(n - 1) : 1; }
long built(long n) {
  for (Cell *c = list(n), *next; c; c = next) next = c->tail, delete c;
  return 0;
}

int main() {
  for (auto f : {tail, sum, built, counted, saved, pinned, ping, outer})
    for (long n : {40, 41})
      try {
        f(n);
        std::printf("+");
      } catch (const std::length_error &) {
        std::printf(alive ? "?" : "-");
      }
})";

TEST_F(Rewritten, ThrowsJustBeyondTheDepthLimitAndUnwinds) {
  Sample Program = Sample::fromText(EveryForm);
  build(Program, Program.clang(), "-fsanitize=address");
  Outcome Run = run({"./a.out"});
  EXPECT_EQ(Run.Out, "+-+-+-+-+-+-+-+-");
  EXPECT_EQ(Run.ExitCode, 0) << Run;
}

/// Says whether a builder and two walks allocate more than the nodes, for
/// one node and for seven.
constexpr char CountedAllocations[] = R"(
#include <cstdio>
#include <cstdlib>
#include <new>
static int allocations;
void *operator new(std::size_t size) { return ++allocations, std::malloc(size); }
void operator delete(void *block) noexcept { std::free(block); }
void operator delete(void *block, std::size_t) noexcept { std::free(block); }
struct Tree { int key; Tree *left, *right; };
Tree *build(int low, int high) {
  if (low > high) return nullptr;
  int middle = (low + high) / 2;
  Tree *node = new Tree{middle, nullptr, nullptr};
  node->left = build(low, middle - 1);
  node->right = build(middle + 1, high);
  return node;
}
int size(const Tree *t) { return t ? 1 + size(t->left) + size(t->right) : 0; }
void print(const Tree *t) {
  if (!t) return;
  print(t->left);
  std::printf("%d", t->key);
  print(t->right);
}
int main() {
  for (int nodes = 1; nodes <= 7; nodes += 6, allocations = 0) {
    Tree *tree = build(1, nodes);
    print(tree);
    int counted = size(tree);
    std::printf(" %d %s;", counted, allocations > nodes ? "heap" : "none");
  }
})";

TEST_F(Rewritten, AllocatesNothingForALeaf) {
  Sample Program = Sample::fromText(CountedAllocations);
  build(Program, Program.gcc());
  EXPECT_EQ(run({"./a.out"}).Out, "1 1 none;1234567 7 heap;");
}

TEST_F(Rewritten, UsesTheStackOfTheProject) {
  write("stack.h", R"(
template <class T, int N> struct Inline {
  void push_back(const T &item) { items[used++] = item; }
  void pop_back() { --used; }
  T &back() { return items[used - 1]; }
  bool empty() const { return used == 0; }
  T items[N];
  int used = 0;
};)");
  Sample Program = Sample::fromText(
      std::string("// flags: --stack=Inline<%,8> --stack-header=stack.h") +
      CountedAllocations);
  build(Program, Program.gcc());
  EXPECT_EQ(run({"./a.out"}).Out, "1 1 none;1234567 7 none;");
  EXPECT_THAT(read(Program.Name), testing::Not(testing::HasSubstr("<vector>")));
}

TEST_F(Rewritten, UsesTheAllocatorOfTheUserInC) {
  Sample Program = Sample::fromText(R"(
// std: c99
#include <stdlib.h>
#define UNRECURSE_MALLOC(size) ((void)(size), NULL)
#define UNRECURSE_FREE(block) (void)(block)
#define UNRECURSE_FAIL() exit(7)
long f(long n) { return n ? f(n - 1) / n : 0; }
int main(void) { return f(100000) != 0; })");
  build(Program, Program.gcc());
  EXPECT_EQ(run({"./a.out"}).ExitCode, 7);
}

TEST_F(Rewritten, DrawsNoWarningFromTheOptimiserOfGcc) {
  write("probe.h", readFile(sourcePath("test/cases/probe.h")));
  for (const char *Case :
       {"frames/hidden-const.cpp", "teardown/disposal.cpp"}) {
    SCOPED_TRACE(Case);
    Sample Program = Sample::fromFile(sourcePath("test/cases/") + Case);
    build(Program, Program.gcc(), "-O2 -c");
  }
}

TEST_F(Rewritten, TakesTheFailureActionWhereItCannotThrow) {
  Sample Program = Sample::fromText(R"(
// flags: --max-depth=1000
#include <cstdlib>
#define UNRECURSE_FAIL() std::exit(7)
struct Cell { Cell *tail; };
long length(const Cell *c) noexcept { return c ? 1 + length(c->tail) : 0; }
int main() { Cell ring{&ring}; return length(&ring) != 0; })");
  build(Program, Program.gcc());
  EXPECT_EQ(run({"./a.out"}).ExitCode, 7);
}

TEST_F(Rewritten, StopsAtTheDepthLimitInC) {
  Sample Program = Sample::fromText(R"(
// std: c99
// flags: --max-depth=40
#include <stdlib.h>
#define UNRECURSE_FAIL() exit(7)
long inner(long n);
long outer(long n) { return n ? inner(n - 1) / n : 0; }
long inner(long n) { return n ? outer(n - 1) / n : 1; }
long alone(long n) { return n ? alone(n - 1) / n : 0; }
int main(int count, char **words) {
  return count == 3 && (words[1][0] == 'o' ? outer : alone)(atol(words[2])) > 1;
})");
  build(Program, Program.gcc());
  for (const char *Function : {"outer", "alone"}) {
    EXPECT_EQ(run({"./a.out", Function, "40"}).ExitCode, 0) << Function;
    EXPECT_EQ(run({"./a.out", Function, "41"}).ExitCode, 7) << Function;
  }
}

TEST_F(Rewritten, ReturnsRightFromABranchThatWasInactive) {
  Sample Program = Sample::fromText(R"(
#include <cstdio>
long inner(long n);
long outer(long n) {
  long below = n ? inner(n - 1) : 0;
#ifdef CAPPED
  if (below > 5) return(below - n);
#endif
  return below + 1;
}
long inner(long n) { return outer(n) + 1; }
long last(long n) {
#ifdef CAPPED
  if (n == 3) return 30;
#endif
  return n ? last(n - 1) : 0;
}
int main() { std::printf("%ld %ld", outer(3), last(9)); })");
  build(Program, Program.gcc(), "-DCAPPED");
  EXPECT_EQ(run({"./a.out"}).Out, "3 30");
}

TEST_F(Rewritten, StillLinksWithoutTheCxxRuntime) {
  build(Sample::fromText(R"(
#include <stdio.h>
long inner(long n);
long outer(long n) { return n ? inner(n - 1) % 7 + n : 0; }
long inner(long n) { return n ? outer(n - 1) % 5 + 1 : 1; }
long saved(long n) { printf("%s", ""); return n ? saved(n - 1) % 9 + n : 0; }
long pinned(const long *above) { long n = *above - 1; return n ? pinned(&n) % 3 + n : 0; }
int main() { long n = 1000; printf("%d", outer(n) + saved(n) + pinned(&n) > 2990); })"),
        "gcc", "-xc++");
  EXPECT_EQ(run({"./a.out"}).Out, "1");
}

TEST_F(Rewritten, NeedsNoStackWithAccumulatorParametersUnderClang) {
  Sample Program = Sample::fromText(R"(
// flags: --form=accumulator-parameter
#include <cstdio>
struct Cell {
  long head;
  Cell *tail;
  long size() const { return tail ? 1 + tail->size() : 1; }
};
Cell *upto(long n) { return n ? new Cell{n, upto(n - 1)} : nullptr; }
long last(const Cell *c) { return c->tail ? last(c->tail) : c->head; }
int main() { Cell *all = upto(100000); std::printf("%ld %ld", all->size(), last(all)); })");
  build(Program, Program.clang());
  EXPECT_THAT(read(Program.Name),
              testing::HasSubstr("UNRECURSE_MUSTTAIL return"));
  EXPECT_EQ(shell("ulimit -s 256; ./a.out").Out, "100000 1");
  EXPECT_EQ(runTool(Program.arguments({})).ExitCode, 0);
}

} // namespace
} // namespace unrecurse::test
