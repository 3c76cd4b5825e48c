// Reports for code review, and narrowing them to a change.
#include "test/tool/ToolTest.h"
#include "llvm/Support/Base64.h"

namespace unrecurse::test {

namespace {

class Reports : public ToolTest {
protected:
  Reports() {
    write(File, Source);
    write(".git/HEAD", "");
  }

  /// Run from a subfolder, which must not show in the paths.
  std::string report(const std::string &Format) const {
    Outcome Run =
        shell("cd 'my src';" + Tool + " --format=" + Format + " *.cpp --");
    EXPECT_THAT(Run, exitsWith(1));
    return Run.Out;
  }

  /// \p Source with the whole lines from \p First up to \p End replaced.
  std::string withLines(const std::string &First, const std::string &End,
                        const std::string &Text) const {
    auto StartOf = [&](const std::string &Line) {
      size_t Offset = 0;
      for (int Skip = std::stoi(Line); Skip > 1; --Skip)
        Offset = Source.find('\n', Offset) + 1;
      return Offset;
    };
    return Source.substr(0, StartOf(First)) + Text +
           Source.substr(StartOf(End));
  }

  const std::string File = "my src/\xC3\xA9\"#.cpp";
  /// The comment has 12 bytes before the function, and 9 UTF-16 code units.
  const std::string Source = "\n/*\xC3\xA9\xF0\x9F\x8C\xB3 */ " + tailCall();
};

class ChangedSince : public ToolTest {
protected:
  Outcome check() const {
    return runTool({"--changed-since=HEAD", "f.cpp", "--"});
  }
};

} // namespace

TEST_F(Reports, Sarif) {
  std::string Log = report("sarif");
  EXPECT_EQ(valueAt(Log, "version"), "2.1.0");
  std::string Result = valueAt(Log, "runs/0/results/0");
  EXPECT_EQ(valueAt(Result, "ruleId"), "unrecurse-tail-call");
  EXPECT_EQ(
      valueAt(Result, "locations/0/physicalLocation/artifactLocation/uri"),
      "my%20src/%C3%A9%22%23.cpp");
  EXPECT_EQ(valueAt(Result, "locations/0/physicalLocation/region"),
            R"({"startColumn":21,"startLine":2})");
  EXPECT_EQ(valueAt(Result, "relatedLocations/0/message/text"),
            "'gcd' calls 'gcd'");
  std::string Change =
      valueAt(Result, "fixes/0/artifactChanges/0/replacements/0");
  EXPECT_EQ(withLines(valueAt(Change, "deletedRegion/startLine"),
                      valueAt(Change, "deletedRegion/endLine"),
                      valueAt(Change, "insertedContent/text")),
            fixed(Source));
}

TEST_F(Reports, Reviewdog) {
  std::string Diagnostic = valueAt(report("rdjson"), "diagnostics/0");
  EXPECT_EQ(valueAt(Diagnostic, "location/path"), File);
  EXPECT_EQ(valueAt(Diagnostic, "location/range/start"),
            R"({"column":24,"line":2})");
  std::string Suggestion = valueAt(Diagnostic, "suggestions/0");
  EXPECT_EQ(withLines(valueAt(Suggestion, "range/start/line"),
                      valueAt(Suggestion, "range/end/line"),
                      valueAt(Suggestion, "text")),
            fixed(Source));
}

TEST_F(Reports, GitLabWithStableFingerprints) {
  std::string Before = report("gitlab");
  EXPECT_EQ(valueAt(Before, "0/location/path"), File);
  EXPECT_EQ(valueAt(Before, "0/location/lines/begin"), "2");
  write(File, "long gcd(long a) { return a ? gcd(a / 2) : 0; }\n" + Source);
  std::string After = report("gitlab");
  EXPECT_EQ(valueAt(After, "1/fingerprint"), valueAt(Before, "0/fingerprint"));
  EXPECT_NE(valueAt(After, "0/fingerprint"), valueAt(After, "1/fingerprint"));
}

TEST_F(Reports, Json) {
  write(File, Source + hopeless());
  write("my src/broken.cpp", "int broken(");
  std::string Json = shell(Tool + " --format=json 'my src'/*.cpp --").Out;
  EXPECT_EQ(valueAt(Json, "version"), "1");
  EXPECT_EQ(valueAt(Json, "groups/0/functions/0/place/utf16Column"), "21");
  EXPECT_EQ(valueAt(Json, "groups/1/check"), "unrecurse-no-fix");
  EXPECT_EQ(valueAt(Json, "failures/0/file"), "my src/broken.cpp");
  std::string Edit = valueAt(Json, "groups/0/fix/edits/0");
  EXPECT_EQ(std::string(Source).replace(std::stoul(valueAt(Edit, "offset")),
                                        std::stoul(valueAt(Edit, "length")),
                                        valueAt(Edit, "text")),
            fixed(Source));
}

TEST_F(Reports, KeepBytesThatAreNotUtf8) {
  write(File,
        "int down(int n) { /* caf\xE9 */ return n ? down(n - 1) : 0; }\n");
  std::vector<char> Bytes;
  EXPECT_FALSE(errorToBool(llvm::decodeBase64(
      valueAt(report("json"), "groups/0/fix/edits/0/base64"), Bytes)));
  EXPECT_EQ(std::string(Bytes.begin(), Bytes.end()), fixed(read(File)));
  EXPECT_THAT(report("sarif"), HasSubstr("\"binary\""));
  EXPECT_EQ(valueAt(report("rdjson"), "diagnostics/0/suggestions"), "[]");
}

TEST_F(ChangedSince, PassesOverOldRecursion) {
  write("f.cpp", tailCall("old"));
  commitAll();
  EXPECT_THAT(check(), exitsWith(0));
  write("f.cpp", "int unrelated;\n" + tailCall("old") + tailCall("fresh"));
  EXPECT_THAT(check().Out,
              AllOf(HasSubstr("'fresh'"), Not(HasSubstr("'old'"))));
}

TEST_F(ChangedSince, ReportsATouchedFunction) {
  write("f.cpp", "int f(int n) {\n  return n ? f(n - 1) : 0;\n}\n");
  commitAll();
  write("f.cpp", "int f(int n) {\n  return n ? f(n - 2) : 0;\n}\n");
  EXPECT_THAT(check(), exitsSaying(1, "'f' calls itself"));
}

TEST_F(ChangedSince, ReportsACycleClosedFromOutside) {
  write("f.cpp",
        "#include \"next.h\"\nint f(int n) { return n ? next(n - 1) : 0; }\n" +
            tailCall("old"));
  write("next.h", "int next(int);\n");
  commitAll();
  write("next.h", "#define next f\n");
  EXPECT_THAT(check().Out,
              AllOf(HasSubstr("'f' calls itself"), Not(HasSubstr("'old'"))));
}

TEST_F(ChangedSince, FollowsRenamesAndSeesUntrackedFiles) {
  write("before.cpp", "#include \"new.h\"\n" + tailCall("old"));
  commitAll();
  ASSERT_THAT(shell("git mv before.cpp f.cpp"), exitsWith(0));
  write("new.h", tailCall("fresh"));
  EXPECT_THAT(check().Out,
              AllOf(HasSubstr("'fresh'"), Not(HasSubstr("'old'"))));
}

TEST_F(ChangedSince, NamesAnUnknownRevision) {
  write("f.cpp", tailCall());
  commitAll();
  EXPECT_THAT(runTool({"--changed-since=nowhere", "f.cpp", "--"}),
              exitsSaying(2, "cannot compare with 'nowhere'"));
}

TEST_F(ChangedSince, ServesAsAPreCommitHook) {
  write(".pre-commit-hooks.yaml",
        readFile(sourcePath(".pre-commit-hooks.yaml")));
  commitAll();
  write("user/f.cpp", tailCall());
  std::string TryHook =
      "export PRE_COMMIT_HOME=$PWD/cache PATH='" + buildPath("bin") +
      "':$PATH; cd user; git init -q; git add -A; pre-commit try-repo ..";
  EXPECT_THAT(shell(TryHook), exitsSaying(1, "'gcd' calls itself"));
  write("user/f.cpp", fixed(tailCall()));
  EXPECT_THAT(shell(TryHook), exitsSaying(0, "Passed"));
}

} // namespace unrecurse::test
