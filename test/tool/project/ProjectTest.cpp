// Runs over a whole compilation database.
#include "test/tool/ToolTest.h"

namespace unrecurse::test {

namespace {

class Projects : public ToolTest {
protected:
  /// Four files with recursion of their own, and a header that they share.
  void writeProject() const {
    write("shared.h", "#pragma once\n" + treeWalk("shared"));
    for (std::string Name : {"a", "b", "c", "d"})
      write(Name + ".cpp", "#include \"shared.h\"\n" + tailCall(Name + "Gcd"));
    writeDatabase({"d.cpp", "a.cpp", "c.cpp", "b.cpp"});
  }

  /// A header that a.cpp and b.cpp include after \p ForA and \p ForB.
  void writeRivals(const std::string &Header, const std::string &ForA,
                   const std::string &ForB) const {
    write("shared.h", Header);
    write("a.cpp", ForA + "\n#include \"shared.h\"\n");
    write("b.cpp", ForB + "\n#include \"shared.h\"\n");
    writeDatabase({"a.cpp", "b.cpp"});
  }

  Outcome fixInShards(int Count) const {
    std::string Shards = std::to_string(Count);
    return shell("seq " + Shards + " | HOME=$PWD parallel --will-cite -q " +
                 Tool + " -p build --shard={}/" + Shards +
                 " --export-fixes=fixes/{}.yaml || true\n" +
                 llvmProgram("clang-apply-replacements") + " fixes");
  }
};

} // namespace

TEST_F(Projects, DeclineFramesThatALongjmpInAnotherFileWouldLeak) {
  write("a.cpp", "void check(int);\n"
                 "int f(int n) { check(n); return n ? f(n - 1) / n : 9; }\n");
  write("b.cpp", "#include <setjmp.h>\njmp_buf place;\n"
                 "void check(int n) { if (n > 9) longjmp(place, 1); }\n");
  writeDatabase({"a.cpp", "b.cpp"});
  EXPECT_THAT(runTool({"-p", "build"}).Out,
              testing::HasSubstr("may leave by longjmp"));
  write("b.cpp", "void check(int) {}\n");
  EXPECT_THAT(runTool({"-p", "build"}).Out,
              testing::HasSubstr("[unrecurse-worklist]"));
}

TEST_F(Projects, ReportASharedHeaderOnceForAnyNumberOfThreads) {
  writeProject();
  Outcome Serial = runTool({"-p", "build", "-j1"});
  EXPECT_THAT(
      Serial,
      exitsSaying(1,
                  "5 recursive groups (5 functions) in 4 translation units"));
  EXPECT_EQ(runTool({"-p", "build", "-j", "4"}).Out, Serial.Out);
}

TEST_F(Projects, EditASharedHeaderOnce) {
  writeProject();
  EXPECT_THAT(runTool({"-p", "build", "--fix"}), exitsSaying(0, "5 rewritten"));
  EXPECT_EQ(occurrences("#include <vector>", read("shared.h")), 1U);
  expectIterative("c.cpp");
}

TEST_F(Projects, ShowProgressOnATerminalOnly) {
  writeProject();
  EXPECT_THAT(run({"script", "-qc", Tool + " -p build", "/dev/null"}).Out,
              HasSubstr("[4/4] analysing"));
  EXPECT_EQ(runTool({"-p", "build"}).Err, "");
}

TEST_F(Projects, TakeGccFlagsAndResponseFiles) {
  write("include/config.h", "#define WANTED 1\n");
  write("f.cpp",
        "#include <config.h>\nint old() { int unused; return WANTED; }\n" +
            tailCall());
  write("build/flags.rsp", "-I../include\n");
  writeDatabase({"f.cpp", "start.S"},
                "@flags.rsp -fconserve-stack -fno-var-tracking-assignments "
                "-mindirect-branch=thunk "
                "-flto=8 -Wlogical-op -Wall -Werror -MD -MF f.d -o f.o");
  EXPECT_THAT(runTool({"-p", "build", "--fix"}), exitsSaying(0, "1 rewritten"));
  EXPECT_EQ(shell("ls build").Out, "compile_commands.json\nflags.rsp\n");
}

TEST_F(Projects, TakeADatabaseFromCMakeWithGcc) {
  write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.22)\nproject(p "
                          "CXX)\nadd_library(p f.cpp)\n"
                          "target_precompile_headers(p PRIVATE <cstddef>)\n");
  write("f.cpp", "std::size_t size;\n" + tailCall());
  ASSERT_THAT(shell("CXX=g++ cmake -B build -G Ninja "
                    "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON; ninja -C build"),
              exitsWith(0));
  EXPECT_THAT(runTool({"-p", "build", "--fix"}), exitsSaying(0, "1 rewritten"));
  EXPECT_THAT(shell("ninja -C build"), exitsWith(0));
}

TEST_F(Projects, TakeADatabaseFromBear) {
  write("Makefile", "f.o: src/f.c\n\tgcc -std=c99 -DZERO=0 -c src/f.c\n");
  write("src/f.c",
        "int down(int new) { return new ? down(new - 1) : ZERO; }\n");
  ASSERT_THAT(shell("bear -- make"), exitsWith(0));
  EXPECT_THAT(runTool({"-p", "."}),
              exitsSaying(1, "src/f.c:1:5: warning: 'down'"));
}

TEST_F(Projects, GoOnPastFilesThatFailOrCrash) {
  write("good.cpp", tailCall());
  write("broken.cpp", "int broken(\n");
  write("crash.cpp", "#pragma clang __debug crash\n");
  write("overflow.cpp", "#if " + std::string(8000000, '!') + "1\n#endif\n");
  writeDatabase(
      {"broken.cpp", "crash.cpp", "gone.cpp", "good.cpp", "overflow.cpp"});
  Outcome Run = runTool({"-p", "build", "--fix"});
  EXPECT_THAT(Run,
              exitsSaying(2, "1 rewritten, 0 left; 4 could not be analysed"));
  EXPECT_THAT(Run.Err,
              AllOf(HasSubstr("broken.cpp: it does not compile"),
                    HasSubstr("crash.cpp: Clang or unrecurse crashed"),
                    HasSubstr("overflow.cpp: Clang or unrecurse crashed"),
                    HasSubstr("gone.cpp: cannot read")));
  EXPECT_EQ(read("good.cpp"), fixed(tailCall()));
}

TEST_F(Projects, LeaveAHeaderThatABrokenFileReads) {
  writeRivals(tailCall(), "", "int broken = nothing;");
  EXPECT_THAT(runTool({"-p", "build", "--fix"}),
              exitsSaying(2, "b.cpp reads this code too"));
  EXPECT_EQ(read("shared.h"), tailCall());
}

TEST_F(Projects, RecheckAHeaderInEveryUnit) {
  std::string Header =
      "#include <vector>\n#ifdef STRICT\n#pragma GCC poison struct\n#endif\n" +
      treeWalk();
  writeRivals(Header, "", "#define STRICT");
  EXPECT_THAT(runTool({"-p", "build", "--fix"}),
              exitsSaying(1, "(as compiled in b.cpp)"));
  EXPECT_EQ(read("shared.h"), Header);
}

TEST_F(Projects, SettleRivalFixesWithFrames) {
  writeRivals("static Number sum(int n) { return n ? n + sum(n - 1) : 0; }\n",
              "using Number = unsigned;", "using Number = double;");
  EXPECT_THAT(runTool({"a.cpp", "--"}),
              exitsSaying(1, "[unrecurse-accumulator]"));
  EXPECT_THAT(runTool({"-p", "build", "--fix"}),
              exitsSaying(0, "[unrecurse-frames]"));
  EXPECT_THAT(runTool({"-p", "build"}), exitsWith(0));
}

TEST_F(Projects, LetAnInstantiationDecideAboutATemplate) {
  write("shared.h",
        "template <class T> T last(T n) { return n ? last<T>(n - 1) : n; }\n");
  write("a.cpp", "#include \"shared.h\"\n");
  write("b.cpp", "#include \"shared.h\"\nint used = last(3);\n");
  writeDatabase({"a.cpp", "b.cpp"});
  std::string Alone = runTool({"--diff", "b.cpp", "--"}).Out;
  EXPECT_THAT(Alone, HasSubstr("+++ b/shared.h"));
  EXPECT_EQ(runTool({"--diff", "-p", "build"}).Out, Alone);
}

TEST_F(Projects, DeclineIfOneUnitDoes) {
  std::string Header = "static int f(int n) {\n  char room[Size];\n  room[0] = "
                       "1;\n  return n ? f(n - 1) / room[0] : 0;\n}\n";
  writeRivals(Header, "const int Size = 8;", "int Size = 8;");
  EXPECT_THAT(runTool({"-p", "build", "--fix"}),
              exitsSaying(1, "(as compiled in b.cpp)"));
  EXPECT_THAT(fixInShards(2), exitsWith(0));
  EXPECT_EQ(read("shared.h"), Header);
}

TEST_F(Projects, FindCyclesAcrossUnits) {
  write(
      "a.cpp",
      "extern \"C\" int pong(int);\nstatic int via(int n) { return pong(n); }\n"
      "extern \"C\" int ping(int n) { return n ? via(n - 1) : 0; }\n");
  write("b.c", "int ping(int);\nint pong(int n) { return ping(n); }\n");
  write("c.c", "int ping(int);\nstatic int via(int n) { return ping(n); }\nint "
               "main(void) { return via(1); }\n");
  Outcome Run = runTool({"a.cpp", "b.c", "c.c", "--"});
  EXPECT_THAT(
      Run,
      exitsSaying(
          1, "a.cpp:2:12: warning: 'via', 'ping' and 'pong' call each other"));
  EXPECT_THAT(Run.Out, AllOf(HasSubstr("b.c:2:26: note: 'pong' calls 'ping'"),
                             HasSubstr("crosses translation units")));
}

TEST_F(Projects, SpellSignaturesAcrossUnitsAsTheSourceDoes) {
  write("a.cpp", "bool odd(int);\nbool even(int n) { return odd(n); }\n");
  write("b.cpp", "bool even(int);\nbool odd(int n) { return even(n); }\n");
  Outcome Run = runTool({"--format=json", "a.cpp", "b.cpp", "--"});
  EXPECT_EQ(valueAt(Run.Out, "groups/0/functions/0/signature"), "bool (int)");
}

TEST_F(Projects, DoNotLinkSeparatePrograms) {
  write("a.c", "void setup(void);\nvoid start(void) { setup(); }\n");
  write("b.c", "void start(void);\nvoid setup(void) { start(); }\n");
  write("c.c", "void setup(void) {}\n");
  EXPECT_THAT(runTool({"a.c", "b.c", "c.c", "--"}), exitsWith(0));
}

TEST_F(Projects, ComeOutTheSameInShards) {
  writeProject();
  EXPECT_THAT(fixInShards(5), exitsWith(0));
  std::string Sharded = shell("cat *.cpp shared.h").Out;
  writeProject();
  EXPECT_THAT(
      runTool({"-p", "build", "--shard=2/2"}).Out,
      AllOf(HasSubstr("bGcd"), HasSubstr("dGcd"), Not(HasSubstr("aGcd"))));
  EXPECT_THAT(runTool({"-p", "build", "--fix"}), exitsWith(0));
  EXPECT_EQ(shell("cat *.cpp shared.h").Out, Sharded);
}

} // namespace unrecurse::test
