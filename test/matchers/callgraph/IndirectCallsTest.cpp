// Cycles through pointers and callbacks, which are reported but not rewritten.
#include "test/support/Findings.h"
#include "llvm/Support/JSON.h"
#include <gmock/gmock.h>

namespace unrecurse::test {
namespace {

using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

struct Example {
  const char *Name;
  /// Of all findings, in source order.
  std::vector<std::string> Headlines;
  const char *Source;
};

std::vector<std::string> headlinesOf(const std::vector<Finding> &Findings) {
  std::vector<std::string> Headlines;
  for (const Finding &Each : Findings)
    Headlines.push_back(Each.Headline);
  return Headlines;
}

const Example Examples[] = {
    {"CLibrary",
     {"'order' and 'sort' may call each other", "'same' may call itself"},
     R"(
// std: c11
#include <search.h>
#include <stdlib.h>
static void sort(void *items);
static int order(const void *a, const void *b) { sort((void *)a); return a < b; }
static void sort(void *items) { qsort(items, 2, 8, order); }
int same(const void *a, const void *b) { size_t n = 1; return !lfind(a, b, &n, 8, same); })"},
    {"PointersInC",
     {"'field' may call itself", "'table' may call itself",
      "'chosen' may call itself", "'output' may call itself",
      "'erased' may call itself", "'punned' may call itself"},
     R"(
// std: c11
struct A { int id; void (*run)(struct A *); };
static void field(struct A *a) { a->run(a); }
void make(struct A *a) { *a = (struct A){.run = field}; }
static void table(int n);
static const struct { void (*run)(int); } rows[] = {[2] = {table}};
static void table(int n) { rows[n].run(n); }
static void chosen(long n);
static void (*choose(long n))(long) { return n ? chosen : 0; }
static void chosen(long n) { (*choose(n))(n); }
static void output(char c);
static void fill(void (**out)(char)) { *out = output; }
static void output(char c) { void (*f)(char); fill(&f); f(c); }
void erased(short n) { void *p = (void *)erased; ((void (*)(short))p)(n); }
void punned(float x) { union { void (*a)(void), (*b)(float); } u = {(void (*)(void))punned}; u.b(x); })"},
    {"CallsWithoutAnExpression",
     {"'end' and 'scope' may call each other",
      "'other' and 'real' may call each other"},
     R"(
// std: c11
static void scope(int n);
static void end(int *n) { if (*n) scope(*n - 1); }
static void scope(int n) { __attribute__((cleanup(end))) int kept = n; }
int other(int) __attribute__((alias("real")));
int real(int n) { return n ? other(n - 1) : 0; })"},
    {"ImplicitCallsInCxx",
     {"'Pair::get' and 'split' may call each other",
      "'Cell::Cell' and 'fill' may call each other"},
     R"(
#include <utility>
int split();
struct Pair { template <int> int get() { return split(); } };
template <> struct std::tuple_size<Pair> { static constexpr int value = 1; };
template <> struct std::tuple_element<0, Pair> { using type = int; };
int split() { auto [only] = Pair(); return only; }
void fill();
struct Cell { Cell(int) {} Cell() { fill(); } };
void fill() { Cell cells[3] = {1}; })"},
    {"PointersInCxx",
     {"'Parser::next' and 'Parser::word' may call each other",
      "'converted' and 'f' may call each other"},
     R"(
struct Parser {
  void (Parser::*state)() = &Parser::word;
  void next() { (this->*state)(); }
  void word() { next(); }
};
Parser parser;
void converted() { void (*f)() = [] { converted(); }; f(); })"},
    {"StdFunctions",
     {"'Shell::run' and '(lambda)' may call each other",
      "'Bound::run' and 'Bound::step' may call each other",
      "'all' and '(lambda)' may call each other",
      "'member' and '(lambda)' may call each other"},
     R"(
#include <functional>
#include <map>
#include <memory>
#include <vector>
struct Shell {
  void run(int name) { commands.find(name)->second(); }
  Shell() { commands.emplace(1, [this] { run(2); }); }
  std::map<int, std::function<void()>> commands;
};
struct Bound {
  void run() { next(1); }
  void step(int) { run(); }
  Bound() : next(std::bind(&Bound::step, this, std::placeholders::_1)) {}
  std::function<void(int)> next;
};
static std::vector<std::function<void(char)>> hooks;
void all() { for (auto &hook : hooks) hook('a'); }
void hook() { hooks.push_back([](char) { all(); }); }
struct Task { Task(std::function<void(long)> f) : work(std::move(f)) {} std::function<void(long)> work; };
void member() { std::make_unique<Task>([](long) { member(); })->work(1); })"},
    {"CxxLibrary",
     {"'once' and '(lambda)' may call each other", "'each' may call itself",
      "'Node::~Node' and 'drop' may call each other"},
     R"(
#include <algorithm>
#include <memory>
#include <mutex>
void once(std::once_flag *flags) { std::call_once(*flags, [&] { once(flags + 1); }); }
void each(int n) { std::for_each(&n, &n + n, each); }
struct Node { std::unique_ptr<Node, void (*)(Node *)> next; };
void drop(Node *node) { delete node; }
Node make() { return {{nullptr, drop}}; })"},
    {"UnseenFunction", {"'visit' may call itself"}, R"(
void children(void *node, void (*each)(void *));
void visit(void *node) { children(node, visit); })"},
    {"OwnHelper", {"'visit' may call itself"}, R"(
static void apply(void (*f)(int), int n) { f(n); }
static void twice(void (*f)(int)) { apply(f, 1), apply(f, 2); }
void visit(int n) { if (n) twice(visit); })"},
    {"VisibleInTheLibrary", {"'f' and '(lambda)' call each other"}, R"(
#include <algorithm>
void f(int *first, int *last) { std::for_each(first, last, [&](int n) { f(first, first + n); }); })"},
    {"LaterOrElsewhereInC", {}, R"(
// std: c11
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <threads.h>
void *work(void *p) { pthread_t t; pthread_create(&t, 0, work, p); return p; }
int job(void *p) { thrd_t t; return thrd_create(&t, job, p); }
void last(void) { atexit(last); printf("%p", last); }
void caught(int n) { signal(n, caught); })"},
    {"LaterOrStoredInCxx", {}, R"(
#include <algorithm>
#include <functional>
#include <future>
#include <map>
#include <memory>
#include <thread>
#include <vector>
void spawn() { std::thread(spawn).detach(); std::thread([] { spawn(); }).join(); }
void later() { std::async([] { later(); }).wait(); }
void task() { std::make_shared<std::packaged_task<void()>>([] { task(); }); }
std::vector<std::function<void()>> queue;
std::map<int, void (*)()> names;
std::function<void()> next;
void again() { queue.emplace_back(again); queue.push_back([] { again(); }); next = again; names[1] = again; }
void drain() { std::for_each(queue.begin(), queue.end(), [](auto &f) { f(); }); next(); }
void end(int *p) { static std::shared_ptr<int> kept; new std::unique_ptr<int, void (*)(int *)>(p, end); })"},
    {"OtherPointersOfTheSameType", {}, R"(
// std: c11
#include <stdlib.h>
struct Ops { void (*open)(int), (*close)(int); };
void trace(struct Ops *);
static struct Ops *ops;
static void shut(int n) { trace(ops); free(ops); }
static void reopen(int n) { ops->close(n); }
void init(void) { ops = malloc(sizeof *ops); ops->open = reopen; ops->close = shut; })"},
    {"HelperUsedAtTwoLevels", {}, R"(
#include <functional>
static void apply(void (*f)()) { f(); }
static void inner() {}
static void outer() { apply(inner); }
static void locked(const std::function<void()> &f) { f(); }
void use() { apply(outer); locked([] { locked([] {}); }); })"},
};

class IndirectCycles : public testing::TestWithParam<Example> {};

TEST_P(IndirectCycles, AreJustThese) {
  EXPECT_EQ(headlinesOf(findingsIn(GetParam().Source)), GetParam().Headlines);
}

INSTANTIATE_TEST_SUITE_P(, IndirectCycles, testing::ValuesIn(Examples),
                         NameAfterRow);

class IndirectCalls : public testing::Test, protected Scratch {
protected:
  Outcome fix(llvm::StringRef File) {
    return runTool({"--fix", "--format=json", File.str(), "--"});
  }

  static std::vector<std::string> fingerprintsOf(const Outcome &Run) {
    std::vector<std::string> All;
    llvm::json::Value Report = llvm::cantFail(llvm::json::parse(Run.Out));
    for (const llvm::json::Value &Group :
         *Report.getAsObject()->getArray("groups"))
      All.push_back(Group.getAsObject()->getString("fingerprint")->str());
    return All;
  }
};

TEST_F(IndirectCalls, CostNoFixAndOutliveIt) {
  write("a.c", R"(
static int (*hook)(int);
int f(int n) { return n > 9 ? hook(n / 2) : n ? f(n - 1) / 2 : 0; }
void init(void) { hook = f; })");
  Outcome First = fix("a.c");
  EXPECT_EQ(First.ExitCode, 1);
  std::vector<Finding> Found = findingsOf(First);
  ASSERT_THAT(Found, SizeIs(2));
  EXPECT_THAT(Found[0].Reason, IsEmpty());
  EXPECT_THAT(Found[1].Reason, HasSubstr("through a pointer"));
  std::vector<std::string> Prints = fingerprintsOf(First);
  EXPECT_NE(Prints[0], Prints[1]);
  Outcome Second = fix("a.c");
  EXPECT_EQ(Second.ExitCode, 1);
  EXPECT_THAT(fingerprintsOf(Second), ElementsAre(Prints[1]));
}

constexpr llvm::StringRef TwoGroups = R"(
int b(int), d(int), f(int);
int a(int n) { return n ? b(n - 1) / 2 : 0; }
int b(int n) { return n ? a(n - 1) / 3 : 1; }
int c(int n) { return n ? d(n - 1) / 2 : a(9); }
int d(int n) { return n ? c(n - 1) / 3 : b(9); }
)";

TEST_F(IndirectCalls, OfTheDriverAreNoFinding) {
  for (const char *File : {"a.c", "a.cpp"}) {
    write(File, TwoGroups);
    EXPECT_EQ(fix(File).ExitCode, 0) << File;
    EXPECT_THAT(findingsOf(fix(File)), IsEmpty()) << File;
  }
}

TEST_F(IndirectCalls, AreFollowedThroughTheDriver) {
  for (const char *File : {"a.c", "a.cpp"}) {
    write(File, R"(
int each(int (*)(int)), b(int), back(int);
int a(int n) { return n ? b(n - 1) / 2 : 0; }
int b(int n) { return n ? a(n - 1) / 3 : each(back); }
int back(int n) { return a(n); })");
    EXPECT_THAT(findingsOf(fix(File)), SizeIs(2)) << File;
    EXPECT_THAT(headlinesOf(findingsOf(fix(File))),
                ElementsAre("'a', 'b' and 'back' may call each other"))
        << File;
  }
}

TEST_F(IndirectCalls, AreFollowedAcrossUnits) {
  write("a.c", R"(
void handle(int);
static void (*const table[])(int) = {handle};
void dispatch(int n) { table[n](n); })");
  write("b.c", "void dispatch(int);\nvoid handle(int n) { dispatch(n); }\n");
  EXPECT_THAT(
      findingsOf(runTool({"--format=json", "a.c", "b.c", "--"})),
      ElementsAre(Field(&Finding::Headline,
                        "'dispatch' and 'handle' may call each other")));
}

TEST(StoredLambdas, AreDeclinedWhereAnotherClosureMayRun) {
  auto Says = [](const char *Text) {
    return Field(&Finding::Reason, HasSubstr(Text));
  };
  EXPECT_THAT(findingsIn(R"(
#include <functional>
#include <vector>
using Function = std::function<int(int)>;
int changed() {
  Function f = [&f, calls = 0](int n) mutable { return ++calls, n ? f(n - 1) : calls; };
  Function copy = f;
  return copy(3);
}
int assignedAgain() {
  Function f;
  std::vector<Function> copies;
  for (int i = 0; i < 2; ++i) {
    f = [&f, i](int n) { return n ? f(n - 1) : i; };
    copies.push_back(f);
  }
  return copies[0](3);
}
int empty() {
  Function f;
  f = [f](int n) { return n ? f(n - 1) : 0; };
  return f(3);
}
int neverCopied() {
  Function f = [&f, calls = 0](int n) mutable { return ++calls, n ? f(n - 1) : calls; };
  return f(3);
})"),
              ElementsAre(Says("may be copied"), Says("may be copied"),
                          Says("goes to a copy"),
                          Field(&Finding::Reason, IsEmpty())));
}

} // namespace
} // namespace unrecurse::test
