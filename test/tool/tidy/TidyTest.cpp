// The module, in the real clang-tidy.
#include "test/tool/ToolTest.h"

namespace unrecurse::test {

namespace {

class ClangTidy : public ToolTest {
protected:
  ClangTidy() {
    write("f.cpp", Source);
    write(".clang-tidy", "Checks: '-*,unrecurse-*'\n");
  }

  Outcome tidy(const std::string &Options = "") const {
    return shell(llvmProgram("clang-tidy") + " -load '" + Module + "' " +
                 Options + " f.cpp --");
  }

  const std::string Module = buildPath("lib/unrecurse-tidy.so");
  const std::string Source =
      tailCall() + treeWalk("first") + treeWalk("second");
};

} // namespace

TEST_F(ClangTidy, ReportsEachGroupOnceUnderItsForm) {
  write("f.cpp", Source + hopeless());
  std::string Out = tidy().Out;
  EXPECT_THAT(
      Out,
      AllOf(
          HasSubstr(
              "f.cpp:1:12: warning: 'gcd' calls itself [unrecurse-tail-call]"),
          HasSubstr("'first' calls itself [unrecurse-frames]"),
          HasSubstr("'varied' calls itself [unrecurse-no-fix]")));
  EXPECT_EQ(occurrences("warning:", Out), 4U);
}

TEST_F(ClangTidy, FixesAsTheCommandLineDoes) {
  EXPECT_THAT(tidy("--fix"), exitsWith(0));
  EXPECT_EQ(read("f.cpp"), fixed(Source));
}

TEST_F(ClangTidy, ExportsFixes) {
  EXPECT_THAT(tidy("--export-fixes=f.yaml"), exitsWith(0));
  EXPECT_THAT(run({llvmProgram("clang-apply-replacements"), "."}),
              exitsWith(0));
  EXPECT_EQ(read("f.cpp"), fixed(Source));
}

TEST_F(ClangTidy, ExportsFixesAroundBytesThatAreNotUtf8) {
  std::string Latin1 = "int down(int n) {\n  // caf\xE9 cr\xE8me\n  return n ? "
                       "down(n - 1) : 0;\n}\n";
  write("f.cpp", Latin1);
  EXPECT_THAT(tidy("--export-fixes=f.yaml"), exitsWith(0));
  EXPECT_THAT(run({llvmProgram("clang-apply-replacements"), "."}),
              exitsWith(0));
  EXPECT_EQ(read("f.cpp"), fixed(Latin1));
}

TEST_F(ClangTidy, AddsNoIncludeForADisabledCheck) {
  EXPECT_THAT(tidy("--fix --checks=-unrecurse-frames"), exitsWith(0));
  EXPECT_EQ(read("f.cpp"), fixed(Source, {"--function=gcd"}));
}

TEST_F(ClangTidy, KeepsTheIncludeWhenTheFirstFixIsFilteredOut) {
  EXPECT_THAT(
      tidy(R"(--fix --line-filter='[{"name":"f.cpp","lines":[[14,21]]}]')"),
      exitsWith(0));
  EXPECT_EQ(read("f.cpp"), fixed(Source, {"--function=second"}));
}

TEST_F(ClangTidy, KeepsTheIncludeWhenTheFirstFixIsSilenced) {
  std::string Suppressed = tailCall() +
                           "// NOLINTNEXTLINE(unrecurse-frames)\n" +
                           treeWalk("first") + treeWalk("second");
  write("f.cpp", Suppressed);
  EXPECT_THAT(tidy("--fix"), exitsWith(0));
  EXPECT_EQ(read("f.cpp"), fixed(Suppressed));
  EXPECT_THAT(read("f.cpp"), AllOf(HasSubstr("#include <vector>"),
                                   HasSubstr(treeWalk("first"))));
}

TEST_F(ClangTidy, WinsOverOtherChecksInsideABody) {
  EXPECT_THAT(tidy("--fix --checks=readability-braces-around-statements"),
              exitsWith(0));
  EXPECT_EQ(read("f.cpp"), fixed(Source));
}

TEST_F(ClangTidy, TakesCheckOptions) {
  write("f.cpp",
        Source + "int sum(int n) { return n ? n + sum(n - 1) : 0; }\n");
  write(".clang-tidy",
        "Checks: '-*,unrecurse-*'\nCheckOptions:\n  unrecurse.Function: sum\n  "
        "unrecurse-frames.Form: frames\n");
  EXPECT_THAT(tidy().Out,
              AllOf(HasSubstr("'sum' calls itself [unrecurse-frames]"),
                    Not(HasSubstr("'gcd'"))));
  EXPECT_THAT(tidy("--verify-config"), exitsWith(0));
  EXPECT_THAT(tidy("--dump-config"),
              exitsSaying(0, "unrecurse-frames.Function: sum"));
  write(".clang-tidy",
        "Checks: '-*,unrecurse-*'\nCheckOptions:\n  unrecurse.Form: magic\n");
  EXPECT_THAT(tidy(), exitsSaying(1, "'magic' is not one of"));
}

TEST_F(ClangTidy, TakesAStackAndItsHeader) {
  std::string Options = "Checks: '-*,unrecurse-*'\nCheckOptions:\n  "
                        "unrecurse.Stack: 'std::deque<%>'\n  "
                        "unrecurse.StackHeader: ";
  write(".clang-tidy", Options + "<deque>\n");
  EXPECT_THAT(tidy("--verify-config"), exitsWith(0));
  EXPECT_THAT(tidy(), exitsSaying(0, "'first' calls itself"));
  write(".clang-tidy", Options + "<deque\n");
  EXPECT_THAT(tidy(), exitsSaying(1, "'<deque' is not a header"));
}

TEST_F(ClangTidy, NeedsTheSupportHeaderToBeThere) {
  write(".clang-tidy", "Checks: '-*,unrecurse-*'\nCheckOptions:\n  "
                       "unrecurse.SupportHeader: lib/frames.h\n");
  EXPECT_THAT(tidy(), exitsSaying(1, "--print-support-header"));
  write("lib/frames.h", runTool({"--print-support-header"}).Out);
  EXPECT_THAT(tidy("--fix"), exitsWith(0));
  EXPECT_THAT(read("f.cpp"), HasSubstr("#include \"lib/frames.h\""));
  expectIterative("f.cpp");
}

TEST_F(ClangTidy, RunsOverAProject) {
  write("shared.h", Source);
  write("a.cpp", "#include \"shared.h\"\n" + tailCall("own"));
  write("b.cpp", "#include \"shared.h\"\n");
  writeDatabase({"a.cpp", "b.cpp"});
  // Debian's Python, which has the YAML module that the script needs.
  EXPECT_THAT(
      run({"/usr/bin/python3", llvmProgram("run-clang-tidy"), "-p", "build",
           "-load", Module, "-fix", "-header-filter=.*", "-clang-tidy-binary",
           llvmProgram("clang-tidy"), "-clang-apply-replacements-binary",
           llvmProgram("clang-apply-replacements")}),
      exitsWith(0));
  EXPECT_EQ(read("shared.h"), fixed(Source));
  expectIterative("a.cpp");
}

} // namespace unrecurse::test
