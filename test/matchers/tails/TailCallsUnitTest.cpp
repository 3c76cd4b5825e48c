// Which calls are tail calls, and when a loop can do without frames.
#include "matchers/tails/TailCalls.h"
#include "test/support/Snippet.h"

namespace clang::unrecurse::test {
namespace {

bool anyCall(const CallSite &) { return true; }

StringRef describe(const std::optional<TailCallInfo> &Loop) {
  if (!Loop)
    return "no loop";
  if (Loop->form() == Form::Accumulator)
    return "accumulator";
  return Loop->form() == Form::TailFill ? "tail fill" : "plain loop";
}

struct TailCalls : Table {};

/// Expects a word for each call in source order, and then the kind of loop.
TEST_P(TailCalls, AreFound) {
  Snippet Code(GetParam().Code);
  const Function &F = Code.recursion().functions().front();
  TailCallInfo Tails = findTailCalls(F, anyCall);
  std::string Found;
  for (const CallSite &Site : F.sites())
    Found += Tails.Calls.contains(Site.Call) ? "tail, " : "inner, ";
  Found += describe(findLoop(F, Code.recursion().effects(), anyCall));
  EXPECT_EQ(Found, GetParam().Expected);
}

const Row Functions[] = {
    {"ArmOfAConditional", "int f(int a, int b) { return b ? f(b, a % b) : a; }",
     "tail, plain loop"},
    {"RightOfALogicalOperator", "bool f(int n) { return n == 0 || f(n - 1); }",
     "tail, plain loop"},
    {"LastStatement", "void f(int n) { if (n) { f(n / 2); f(n / 3); } }",
     "inner, tail, no loop"},
    {"DestructorRunsAfterwards",
     "struct L { ~L(); }; int f(int n) { L l; return n ? f(n - 1) : 0; }",
     "inner, no loop"},
    {"IntegerProduct",
     "unsigned f(unsigned n) { return n ? n * f(n - 1) : 1; }",
     "inner, accumulator"},
    {"FloatSumIsNotAssociative",
     "double f(int n) { return n ? 1.0 / n + f(n - 1) : 0.0; }",
     "inner, no loop"},
    {"OperandIsChangedByTheCall",
     "int g; int f(int n) { if (!n) return 0; ++g; int r = f(n - 1); return r "
     "+ g; }",
     "inner, no loop"},
    {"NodeAroundTheCall",
     "struct N { int v; N *next; }; N *f(int n) { return n ? new N{n, f(n - "
     "1)} : nullptr; }",
     "inner, tail fill"},
};
INSTANTIATE_TEST_SUITE_P(, TailCalls, testing::ValuesIn(Functions),
                         testing::PrintToStringParamName());

TEST(TailCallVeto, KeepsTheFrame) {
  Snippet Code("int f(int n) { return n ? f(n - 1) : 0; }");
  const Function &F = Code.recursion().functions().front();
  EXPECT_EQ(findTailCalls(F, anyCall).Calls.size(), 1U);
  EXPECT_TRUE(
      findTailCalls(F, [](const CallSite &) { return false; }).Calls.empty());
}

} // namespace
} // namespace clang::unrecurse::test
