// --fix and --diff, on files as people save them.
#include "test/tool/ToolTest.h"
#include "llvm/ADT/StringExtras.h"

namespace unrecurse::test {

using Fixing = ToolTest;

static std::string replaced(llvm::StringRef Text, llvm::StringRef Old,
                            llvm::StringRef New) {
  return llvm::join(llvm::split(Text, Old), New);
}

/// Its frames never move, which takes support code.
static const char *const Pinned = R"(struct Guard { ~Guard(); };
void down(int n, Guard *outer) {
  Guard here;
  if (n && outer)
    down(n - 1, &here);
}
)";

TEST_F(Fixing, RewritesInPlaceOnce) {
  write("f.cpp", tailCall() + treeWalk() + treeWalk("again"));
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}), exitsSaying(0, "3 rewritten"));
  expectIterative("f.cpp");
  std::string Once = read("f.cpp");
  EXPECT_EQ(occurrences("#include <vector>", Once), 1U);
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}), exitsWith(0));
  EXPECT_EQ(read("f.cpp"), Once);
}

TEST_F(Fixing, ExitsWithOneIfRecursionIsLeft) {
  write("f.cpp", tailCall() + hopeless());
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}),
              exitsSaying(1, "1 rewritten, 1 left"));
  EXPECT_EQ(read("f.cpp"), fixed(tailCall()) + hopeless());
}

TEST_F(Fixing, KeepsModeAndSymbolicLink) {
  write("real/f.cpp", tailCall());
  EXPECT_THAT(shell("chmod 750 real/f.cpp; ln -s real/f.cpp link.cpp;" + Tool +
                    " --fix link.cpp --; test -L link.cpp; stat -c %a "
                    "real/f.cpp; ls -A real"),
              exitsSaying(0, "750\nf.cpp\n"));
  EXPECT_EQ(read("real/f.cpp"), fixed(tailCall()));
}

TEST_F(Fixing, WritesNothingIfANamedFileDoesNotCompile) {
  write("good.cpp", tailCall());
  write("bad.cpp", "int broken() { return nothing; }\n");
  EXPECT_THAT(runTool({"--fix", "good.cpp", "bad.cpp", "--"}),
              exitsSaying(2, "undeclared identifier 'nothing'"));
  EXPECT_EQ(read("good.cpp"), tailCall());
}

TEST_F(Fixing, WritesNothingIfOneFileDoesNotFit) {
  write("a.cpp", tailCall());
  write("b.cpp", tailCall() + "//" + std::string(20000, '-') + "\n");
  EXPECT_THAT(shell("ulimit -f 8;" + Tool + " --fix a.cpp b.cpp --"),
              exitsSaying(2, "cannot write b.cpp"));
  EXPECT_EQ(read("a.cpp"), tailCall());
  EXPECT_EQ(shell("ls -A").Out, "a.cpp\nb.cpp\n");
}

namespace {

class Renaming : public ToolTest {
protected:
  /// Fixes two files, with \p Mishap as C code before the second rename.
  Outcome fixWith(const std::string &Mishap) const {
    write("a.cpp", tailCall());
    write("b.cpp", tailCall());
    write("shim/rename.c", R"(#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
int rename(const char *from, const char *to) {
  static int calls;
  if (++calls == 2) {)" + Mishap +
                               R"(}
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
})");
    EXPECT_THAT(shell("gcc -shared -fPIC shim/rename.c -o shim/rename.so"),
                exitsWith(0));
    return run({"env", "LD_PRELOAD=" + path("shim/rename.so"), toolPath(),
                "--fix", "a.cpp", "b.cpp", "--"});
  }
};

} // namespace

TEST_F(Renaming, IsFinishedBeforeAnInterruptTakesEffect) {
  EXPECT_LT(fixWith("raise(SIGTERM);").ExitCode, 0);
  EXPECT_EQ(read("b.cpp"), fixed(tailCall()));
  EXPECT_EQ(shell("ls -A").Out, "a.cpp\nb.cpp\nshim\n");
}

TEST_F(Renaming, IsUndoneIfItFailsHalfWay) {
  EXPECT_THAT(fixWith("errno = EIO; return -1;"),
              exitsSaying(2, "no file was changed"));
  EXPECT_EQ(read("a.cpp"), tailCall());
  EXPECT_EQ(shell("ls -A").Out, "a.cpp\nb.cpp\nshim\n");
}

TEST_F(Fixing, LeavesAFileThatChangedMeanwhile) {
  // The parse waits at the pipe, when it has already read f.cpp.
  write("f.cpp", tailCall() + "#include <wait.h>\n");
  EXPECT_THAT(shell("mkdir s; mkfifo s/wait.h; (exec 3>s/wait.h; echo '// "
                    "mine' >>f.cpp) &\n" +
                    Tool + " --fix --no-recheck f.cpp -- -isystem s"),
              exitsSaying(2, "f.cpp has changed since it was read"));
  EXPECT_EQ(read("f.cpp"), tailCall() + "#include <wait.h>\n// mine\n");
}

TEST_F(Fixing, NamesAReadOnlyFile) {
  write("f.cpp", tailCall());
  EXPECT_THAT(shell("chmod a-w f.cpp;" + Tool + " --fix f.cpp --"),
              exitsSaying(2, "f.cpp is read-only"));
  EXPECT_EQ(read("f.cpp"), tailCall());
}

TEST_F(Fixing, NamesUtf16) {
  write("plain", tailCall());
  for (std::string Encoding : {"UTF-16", "UTF-16LE", "UTF-16BE"})
    EXPECT_THAT(shell("iconv -t " + Encoding + " plain >f.cpp;" + Tool +
                      " --fix f.cpp --"),
                exitsSaying(2, "UTF-16"))
        << Encoding;
}

TEST_F(Fixing, WithholdsAFixThatDoesNotCompile) {
  write("f.cpp", "#include <vector>\n" + tailCall() +
                     "#pragma GCC poison struct\n" + treeWalk());
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}),
              AllOf(exitsSaying(1, "cannot rewrite: internal error"),
                    exitsSaying(1, "poisoned"), exitsSaying(1, "1 rewritten")));
  EXPECT_THAT(read("f.cpp"), testing::EndsWith(treeWalk()));
}

TEST_F(Fixing, MapsAPreparedGroupBackToTheOriginalText) {
  std::string Before = "#define BOTH(n) do { if (n <= 0) return; both(n - 1); "
                       "both(n - 2); ++calls; } while (0)\n";
  write("f.cpp", Before + "int calls;\nvoid both(int n) { BOTH(n); }\n" +
                     tailCall() + hopeless());
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}),
              AllOf(exitsSaying(1, "2 rewritten, 1 left"),
                    exitsSaying(1, "f.cpp:3:20: note: this use of a macro")));
  EXPECT_THAT(read("f.cpp"),
              AllOf(HasSubstr(Before),
                    testing::EndsWith(fixed(tailCall()) + hopeless())));
}

TEST_F(Fixing, RewritesAGroupInsideAnotherInOneRun) {
  write("f.cpp", R"(int outer(int n) {
  struct Local {
    static int inner(int k) { return k < 2 ? k : inner(k - 1) / 2 + inner(k - 2); }
  };
  if (n > 9)
    return outer(n - 1);
  return Local::inner(n);
}
)");
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}), exitsSaying(0, "2 rewritten"));
  expectIterative("f.cpp");
}

TEST_F(Fixing, FollowsClangFormatOnChangedLinesOnly) {
  std::string Untidy =
      "#include <vector>\n#include <array>\nint   untouched( ) {return 1;}\n";
  write(".clang-format", "BasedOnStyle: LLVM\nSpaceBeforeParens: Never\n");
  write("f.cpp", Untidy + tailCall());
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}), exitsWith(0));
  EXPECT_THAT(read("f.cpp"), AllOf(testing::StartsWith(Untidy),
                                   testing::ContainsRegex("(while|for)\\(")));
  write(".clang-format", "DisableFormat: true\nSpaceBeforeParens: Never\n");
  write("f.cpp", tailCall());
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}), exitsWith(0));
  EXPECT_EQ(read("f.cpp"), fixed(tailCall()));
}

TEST_F(Fixing, WritesTheSupportHeader) {
  write("src/f.cpp", Pinned);
  EXPECT_THAT(
      runTool({"--fix", "--support-header=lib/frames.h", "src/f.cpp", "--"}),
      exitsWith(0));
  EXPECT_THAT(read("src/f.cpp"), HasSubstr("#include \"../lib/frames.h\""));
  EXPECT_EQ(read("lib/frames.h"), runTool({"--print-support-header"}).Out);
  expectIterative("src/f.cpp");
}

TEST_F(Fixing, NeverOverwritesAForeignSupportHeader) {
  write("f.cpp", Pinned);
  write("mine.h", "// mine\n");
  EXPECT_THAT(runTool({"--fix", "--support-header=mine.h", "f.cpp", "--"}),
              exitsSaying(2, "is not unrecurse's support header"));
  EXPECT_EQ(read("mine.h"), "// mine\n");
  write("edited.h", runTool({"--print-support-header"}).Out + "// mine\n");
  EXPECT_THAT(runTool({"--fix", "--support-header=edited.h", "f.cpp", "--"}),
              exitsSaying(2, "edited.h was edited"));
}

TEST_F(Fixing, DiffBringsTheSupportHeader) {
  write("f.cpp", Pinned);
  write("patch",
        runTool({"--diff", "--support-header=frames.h", "f.cpp", "--"}).Out);
  EXPECT_FALSE(has("frames.h"));
  EXPECT_THAT(run({"git", "apply", "patch"}), exitsWith(0));
  expectIterative("f.cpp");
}

TEST_F(Fixing, DiffSaysWhereToApplyItForAFileOutside) {
  write("f.cpp", tailCall());
  Outcome Run = shell("mkdir build; cd build;" + Tool + " --diff ../f.cpp --");
  EXPECT_THAT(Run.Out, testing::StartsWith("--- a/f.cpp\n+++ b/f.cpp\n@@"));
  EXPECT_THAT(Run.Err, HasSubstr("apply this patch in " + path()));
}

namespace {

struct Convention {
  const char *Name;
  std::string (*Save)(const std::string &Text);
};

void PrintTo(const Convention &Saved, std::ostream *Out) { *Out << Saved.Name; }

class SavedFiles : public ToolTest,
                   public testing::WithParamInterface<Convention> {
protected:
  SavedFiles() { write(File, GetParam().Save(Plain)); }

  const std::string File = "caf\xC3\xA9 dir/my file.cpp";
  const std::string Plain =
      "#include <cstddef>\n// note\n" +
      replaced(tailCall(), "return a;", "return a; // note") + treeWalk();
  const std::string Expected = GetParam().Save(fixed(Plain));
};

} // namespace

TEST_P(SavedFiles, GetTheSameRewrite) {
  EXPECT_THAT(runTool({"--fix", File, "--"}), exitsWith(0));
  EXPECT_EQ(read(File), Expected);
}

TEST_P(SavedFiles, GetItThroughAPatch) {
  write("patch", runTool({"--diff", File, "--"}).Out);
  EXPECT_THAT(run({"git", "apply", "patch"}), exitsWith(0));
  EXPECT_EQ(read(File), Expected);
}

TEST_P(SavedFiles, GetItThroughExportedFixes) {
  EXPECT_THAT(runTool({"--export-fixes=out/f.yaml", File, "--"}), exitsWith(1));
  EXPECT_THAT(run({llvmProgram("clang-apply-replacements"), "out"}),
              exitsWith(0));
  EXPECT_EQ(read(File), Expected);
}

using Text = const std::string &;
static const Convention Conventions[] = {
    {"Plain", [](Text T) { return T; }},
    {"Crlf", [](Text T) { return replaced(T, "\n", "\r\n"); }},
    {"MixedLineEnds", [](Text T) { return T + "int a;\r\nint b;\n"; }},
    {"ByteOrderMark", [](Text T) { return "\xEF\xBB\xBF" + T; }},
    {"Latin1", [](Text T) { return replaced(T, "note", "caf\xE9!"); }},
    {"ShiftJis",
     [](Text T) { return replaced(T, "note", "\x93\xFA\x96\x7B"); }},
    {"Tabs", [](Text T) { return replaced(T, "  ", "\t"); }},
    {"NoFinalNewline", [](Text T) { return T.substr(0, T.size() - 1); }}};
INSTANTIATE_TEST_SUITE_P(, SavedFiles, testing::ValuesIn(Conventions),
                         testing::PrintToStringParamName());

} // namespace unrecurse::test
