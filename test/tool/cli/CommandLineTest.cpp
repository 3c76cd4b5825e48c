// Options, diagnostics and exit codes.
#include "test/tool/ToolTest.h"

namespace unrecurse::test {

using CommandLine = ToolTest;

TEST_F(CommandLine, ExitsWithZeroWithoutRecursion) {
  write("f.cpp",
        "#include <stddef.h>\n#include <vector>\nint one() { return 1; }\n");
  Outcome Run = runTool({"f.cpp", "--"});
  EXPECT_THAT(Run, exitsWith(0));
  EXPECT_EQ(Run.Out + Run.Err, "no recursion in 1 translation unit\n");
}

TEST_F(CommandLine, PrintsADiagnosticWithNotesAndASummary) {
  write("f.cpp", tailCall());
  Outcome Run = runTool({"f.cpp", "--"});
  EXPECT_THAT(Run, exitsWith(1));
  EXPECT_EQ(Run.Out,
            "f.cpp:1:12: warning: 'gcd' calls itself [unrecurse-tail-call]\n"
            "f.cpp:4:10: note: 'gcd' calls 'gcd'\n"
            "f.cpp:1:12: note: can be rewritten as a loop that reassigns the "
            "parameters, with no extra memory\n"
            "1 recursive group (1 function) in 1 translation unit: 1 can be "
            "rewritten, 0 cannot\n");
  EXPECT_EQ(read("f.cpp"), tailCall());
}

TEST_F(CommandLine, NamesAGroupAndCapsItsCalls) {
  write("f.cpp",
        "void b(), c();\nvoid a() { b(); }\nvoid b() { c(); }\n"
        "void c() { a(); a(); a(); a(); a(); a(); a(); a(); a(); a(); }\n");
  EXPECT_THAT(runTool({"f.cpp", "--"}).Out,
              AllOf(HasSubstr("'a', 'b' and 'c' call each other"),
                    HasSubstr("3 more calls")));
}

TEST_F(CommandLine, MarksVirtualRecursionAsPossible) {
  write("n.h", "struct N { N *next; virtual void f() { next->f(); } };\n");
  write("f.cpp", "#include \"n.h\"\n");
  EXPECT_THAT(runTool({"f.cpp", "--"}),
              exitsSaying(1, "'N::f' may call itself"));
}

TEST_F(CommandLine, GivesTheReasonForDeclining) {
  write("f.cpp", hopeless());
  EXPECT_THAT(runTool({"f.cpp", "--"}).Out,
              AllOf(HasSubstr("[unrecurse-no-fix]"),
                    HasSubstr(": note: cannot rewrite: ")));
}

TEST_F(CommandLine, NarrowsByFunction) {
  write("f.cpp",
        "namespace n {\n" + tailCall("first") + "}\n" + tailCall("second"));
  EXPECT_THAT(runTool({"--function=^n::", "f.cpp", "--"}).Out,
              AllOf(HasSubstr("first"), Not(HasSubstr("second"))));
  EXPECT_THAT(runTool({"--function=third", "f.cpp", "--"}),
              exitsSaying(0, "no recursion passes the filter"));
}

TEST_F(CommandLine, CoversUserHeadersUnlessFiltered) {
  write("mine.h", tailCall("mine"));
  write("vendor.h", tailCall("vendor"));
  write("system/s.h", tailCall("hidden"));
  write("f.cpp",
        "#include \"mine.h\"\n#include \"vendor.h\"\n#include <s.h>\n");
  EXPECT_THAT(runTool({"f.cpp", "--", "-isystem", "system"}).Out,
              AllOf(HasSubstr("'mine'"), HasSubstr("'vendor'"),
                    Not(HasSubstr("hidden"))));
  EXPECT_THAT(
      runTool({"--header-filter=mine", "f.cpp", "--", "-isystem", "system"})
          .Out,
      AllOf(HasSubstr("'mine'"), Not(HasSubstr("vendor"))));
}

TEST_F(CommandLine, ForcesAForm) {
  write("f.cpp", "int sum(int n) { return n ? n + sum(n - 1) : 0; }\n");
  EXPECT_THAT(runTool({"f.cpp", "--"}),
              exitsSaying(1, "[unrecurse-accumulator]"));
  EXPECT_THAT(runTool({"--form=frames", "f.cpp", "--"}),
              exitsSaying(1, "[unrecurse-frames]"));
}

TEST_F(CommandLine, PassesAssumptionsOn) {
  write("f.cpp", "double sum(int n) { return n ? n + sum(n - 1) : 0.0; }\n");
  EXPECT_THAT(runTool({"f.cpp", "--"}).Out,
              Not(HasSubstr("[unrecurse-accumulator]")));
  EXPECT_THAT(
      runTool({"--assume=plain-values,associative-float", "f.cpp", "--"}),
      exitsSaying(1, "[unrecurse-accumulator]"));
}

TEST_F(CommandLine, AcceptsAStackAndItsHeader) {
  write("f.cpp", tailCall());
  for (const char *Option :
       {"--stack=llvm::SmallVector<%, 16>", "--stack=Stack<%, (1 << 4)>",
        "--stack=std::vector<%>", "--stack=", "--stack-header=a/stack.h",
        "--stack-header=<a/stack.h>", "--stack-header=\"a/stack.h\"",
        "--stack-header="})
    EXPECT_THAT(runTool({Option, "f.cpp", "--"}), exitsSaying(1, "'gcd'"))
        << Option;
}

TEST_F(CommandLine, SaysWhenItUsesDefaultFlags) {
  write("f.h", "template <class T> T same(T t) { return t; }\n");
  EXPECT_THAT(runTool({"f.h"}), exitsSaying(0, "using default flags"));
}

TEST_F(CommandLine, FindsTheDatabaseAboveAFile) {
  write("src/f.cpp", "#ifdef WANTED\n" + tailCall() + "#endif\n");
  writeDatabase({"src/f.cpp"}, "-DWANTED");
  EXPECT_THAT(runTool({"-p", "build", "src/f.cpp"}), exitsSaying(1, "'gcd'"));
  ASSERT_THAT(shell("cp build/compile_commands.json ."), exitsWith(0));
  EXPECT_THAT(runTool({"src/f.cpp"}), exitsSaying(1, "'gcd'"));
}

TEST_F(CommandLine, ShowsOnlyItsOwnOptionsAndItsLlvm) {
  Outcome Help = runTool({"--help"});
  EXPECT_THAT(Help, exitsSaying(0, "--support-header"));
  EXPECT_THAT(Help.Out,
              AllOf(Not(HasSubstr("--no-recheck")), Not(HasSubstr("--color"))));
  EXPECT_THAT(runTool({"--version"}), exitsSaying(0, "(LLVM 22."));
}

TEST_F(CommandLine, ExplainsBadUsage) {
  write("f.cpp", tailCall());
  write("bad/compile_commands.json", "[{");
  const std::vector<std::pair<std::string, std::string>> Mistakes = {
      {"", "no input"},
      {"--bogus f.cpp", "Unknown command line argument '--bogus'"},
      {"f.cpp -DX", "Compile flags go after '--'"},
      {"f.cpp -- -DX --fix", "'--fix' stands among the compile flags"},
      {"--assume=luck f.cpp", "'luck' is not one of"},
      {"--form=magic f.cpp", "'magic' is not one of"},
      {"--stack=Stack f.cpp", "exactly one '%'"},
      {"'--stack=Map<%, %>' f.cpp", "exactly one '%'"},
      {"'--stack=Stack<%, 16' f.cpp", "unbalanced brackets"},
      {"'--stack=Stack<%, (16>)' f.cpp", "unbalanced brackets"},
      {"'--stack=Stack<%,\n16>' f.cpp", "--stack: the value has a line break"},
      {"'--stack-header=a\nb.h' f.cpp", "line break"},
      {"'--stack-header=<stack.h' f.cpp", "is not a header"},
      {"'--stack-header=<stack.h\"' f.cpp", "is not a header"},
      {"'--stack-header=<>' f.cpp", "is not a header"},
      {"'--stack-header=\"' f.cpp", "is not a header"},
      {"--format=xml f.cpp", "'xml' is not one of"},
      {"'--function=(' f.cpp", "not a regular expression"},
      {"'--header-filter=[' f.cpp", "not a regular expression"},
      {"--fix --diff f.cpp", "exclude each other"},
      {"--shard=0/2 f.cpp", "is not I/N"},
      {"--shard=1/2 --fix f.cpp", "use --export-fixes"},
      {"--changed-since=HEAD f.cpp", "needs a git repository"},
      {"--fix f.cpp missing.cpp", "cannot read missing.cpp"},
      {"--export-fixes f.cpp f.cpp", "not a file of exported fixes"},
      {"--export-fixes=bad f.cpp", "not a file of exported fixes"},
      {"bad", "is a folder"},
      {"-p .", "no compile_commands.json"},
      {"-p bad", "cannot read bad/compile_commands.json"},
      {"--fix f.cpp -- -std=c++12", "c++12"},
      {"f.cpp -- >/dev/full", "cannot write the output"}};
  for (const auto &[Arguments, Message] : Mistakes)
    EXPECT_THAT(shell(Tool + " " + Arguments), exitsSaying(2, Message))
        << Arguments;
  EXPECT_EQ(read("f.cpp"), tailCall());
}

TEST_F(CommandLine, HonoursNoLintComments) {
  write("f.cpp", "// NOLINTNEXTLINE\n" + tailCall("all") +
                     "// NOLINTNEXTLINE(unrecurse-*)\n" + tailCall("glob") +
                     "// NOLINTBEGIN(unrecurse-tail-call)\n" +
                     tailCall("block") + "// NOLINTEND(unrecurse-tail-call)\n" +
                     "// NOLINTNEXTLINE(unrecurse-frames)\n" +
                     tailCall("other"));
  EXPECT_THAT(runTool({"f.cpp", "--"}).Out,
              AllOf(HasSubstr("'other'"), HasSubstr("1 recursive group")));
}

TEST_F(CommandLine, ReadsClangTidyFilesAndOverridesThem) {
  write("f.cpp",
        tailCall("first") + tailCall("second") + hopeless("firstVaried"));
  write(".clang-tidy",
        "Checks: '-*,unrecurse-*,-unrecurse-no-fix'\nCheckOptions:\n  "
        "unrecurse.Function: first\n");
  EXPECT_THAT(runTool({"f.cpp", "--"}).Out,
              AllOf(HasSubstr("'first'"), HasSubstr("1 recursive group")));
  EXPECT_THAT(runTool({"--function=second", "f.cpp", "--"}),
              exitsSaying(1, "'second'"));
  write(".clang-tidy", "Checks: '-*,bugprone-*'\n");
  EXPECT_THAT(runTool({"f.cpp", "--"}), exitsSaying(1, "3 recursive groups"));
}

TEST_F(CommandLine, ExplainsABadClangTidyFile) {
  write("f.cpp", tailCall());
  const std::vector<std::pair<std::string, std::string>> Mistakes = {
      {"CheckOptions:\n  unrecurse.Assume: luck\n", "unrecurse.Assume"},
      {"CheckOptions:\n  unrecurse.Asume: plain-values\n",
       "unrecurse.Asume is not one of"},
      {"CheckOptions:\n  unrecurse.Stack: Stack<int>\n",
       "unrecurse.Stack: 'Stack<int>' must have exactly one '%'"},
      {"HeaderFilterRegex: '['\n", "not a regular expression"},
      {"Checks: [\n", "cannot parse .clang-tidy"}};
  for (const auto &[Text, Message] : Mistakes) {
    write(".clang-tidy", Text);
    EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}), exitsSaying(2, Message))
        << Text;
  }
  EXPECT_EQ(read("f.cpp"), tailCall());
}

} // namespace unrecurse::test
