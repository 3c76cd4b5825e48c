// Code that Clang accepts, but that is deep enough to overflow a stack.
#include "test/tool/ToolTest.h"
#include "llvm/Support/FormatVariadic.h"

namespace unrecurse::test {

using HardInput = ToolTest;
using llvm::formatv;

/// `First + n + n + ...`
static std::string longSum(const std::string &First) {
  std::string Sum = First;
  for (int Operands = 1; Operands < 10000; ++Operands)
    Sum += " + n";
  return "int f(int n) { return n <= 0 ? 0 : " + Sum + "; }\n";
}

static std::string longElseIf(const std::string &Otherwise) {
  std::string Text = "int f(int n) {\n  if (n == 0) return 0;\n";
  for (int I = 1; I <= 5000; ++I)
    Text += formatv("  else if (n == {0}) return {0};\n", I);
  return Text + "  else return " + Otherwise + ";\n}\n";
}

/// f0 calls f1, and so on; the last one returns \p Last.
static std::string callChain(int Length, const std::string &Last) {
  std::string Text = formatv("int f0(int n);\n"
                             "int f{0}(int n) {{ return {1}; }\n",
                             Length - 1, Last);
  for (int I = Length - 1; I > 0; --I)
    Text += formatv("int f{0}(int n) {{ return f{1}(n) / 2; }\n", I - 1, I);
  return Text;
}

TEST_F(HardInput, ReadsALongExpression) {
  write("f.cpp", longSum("n"));
  EXPECT_THAT(runTool({"f.cpp", "--"}), exitsSaying(0, "no recursion"));
}

TEST_F(HardInput, DeclinesALongExpressionAndFixesTheRest) {
  std::string Deep = longSum("f(n - 1)");
  write("f.cpp", Deep + tailCall());
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}),
              exitsSaying(1, "nest more than"));
  EXPECT_TRUE(read("f.cpp") == Deep + fixed(tailCall()));
}

TEST_F(HardInput, RewritesTheCallerOfALongExpression) {
  write("f.cpp",
        longSum("n") + "int g(int n) { return n ? f(n) + g(n - 1) : 0; }\n");
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}), exitsSaying(0, "1 rewritten"));
}

TEST_F(HardInput, DeclinesAHugeGroup) {
  write("f.cpp", callChain(50000, "n ? f0(n - 1) : 0"));
  EXPECT_THAT(runTool({"f.cpp", "--"}),
              exitsSaying(1, "the group has more than 500 functions"));
}

TEST_F(HardInput, ReadsALongElseIf) {
  write("f.cpp", longElseIf("0"));
  EXPECT_THAT(runTool({"f.cpp", "--"}), exitsSaying(0, "no recursion"));
}

TEST_F(HardInput, DeclinesALongElseIf) {
  write("f.cpp", longElseIf("f(n - 1) / 2"));
  EXPECT_THAT(runTool({"f.cpp", "--"}), exitsSaying(1, "nest more than"));
}

TEST_F(HardInput, RewritesTheCallerOfALongCallChain) {
  write("f.cpp", callChain(50000, "n") +
                     "int g(int n) { return n ? f0(n) + g(n - 1) : 0; }\n");
  EXPECT_THAT(
      runTool({"--fix", "f.cpp", "--"}),
      exitsSaying(0, "(1 function) in 1 translation unit: 1 rewritten"));
}

TEST_F(HardInput, RewritesAGroupOfAHundred) {
  write("f.cpp", callChain(100, "n ? f0(n - 1) : 0"));
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}),
              exitsSaying(0, "(100 functions)"));
  expectIterative("f.cpp");
}

} // namespace unrecurse::test
