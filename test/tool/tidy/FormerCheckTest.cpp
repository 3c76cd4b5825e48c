// Configurations that name unrecurse-frames, for a function with a cheaper
// form. The program and the module must agree.
#include "test/tool/ToolTest.h"

namespace unrecurse::test {

namespace {

class FormerCheck : public ToolTest {
protected:
  FormerCheck() { write("f.cpp", Source); }

  Outcome tidy(const std::string &Options = "") const {
    return shell(llvmProgram("clang-tidy") + " -load '" +
                 buildPath("lib/unrecurse-tidy.so") + "' " + Options +
                 " f.cpp --");
  }

  void expectFromBoth(const std::string &Configuration,
                      const testing::Matcher<std::string> &Output) const {
    write(".clang-tidy", Configuration + "\n");
    EXPECT_THAT(runTool({"f.cpp", "--"}).Out, Output) << Configuration;
    EXPECT_THAT(tidy().Out, Output) << Configuration;
  }

  static testing::Matcher<std::string> reportsAs(const std::string &Form) {
    return HasSubstr("'inOrder' calls itself [unrecurse-" + Form);
  }

  const testing::Matcher<std::string> IsSilent = Not(HasSubstr("'inOrder'"));
  const std::string Source =
      "struct Tree { int key; Tree *left, *right; };\n"
      "void inOrder(const Tree *tree, void (*visit)(int)) {\n"
      "  if (!tree)\n"
      "    return;\n"
      "  inOrder(tree->left, visit);\n"
      "  visit(tree->key);\n"
      "  inOrder(tree->right, visit);\n"
      "}\n";
};

} // namespace

TEST_F(FormerCheck, IsUsedOnlyWhereTheOwnCheckIsOff) {
  for (std::string Checks :
       {"unrecurse-*", "unrecurse-worklist", "unrecurse-*,-unrecurse-frames"})
    expectFromBoth("Checks: '-*," + Checks + "'", reportsAs("worklist"));
  expectFromBoth("Checks: '-*,unrecurse-frames'", reportsAs("frames"));
  expectFromBoth("Checks: '-*,unrecurse-tail-call'", IsSilent);
}

TEST_F(FormerCheck, YieldsToAnExclusionByName) {
  expectFromBoth("Checks: '-*,unrecurse-*,-unrecurse-worklist'", IsSilent);
  expectFromBoth("Checks: '-*, -unrecurse-worklist, unrecurse-frames'",
                 IsSilent);
  expectFromBoth("Checks: '-unrecurse-worklist,-*,unrecurse-frames'",
                 reportsAs("frames"));
}

TEST_F(FormerCheck, StillFixes) {
  write(".clang-tidy", "Checks: '-*,unrecurse-frames'\n");
  EXPECT_THAT(runTool({"--fix", "f.cpp", "--"}), exitsWith(0));
  EXPECT_EQ(read("f.cpp"), fixed(Source));
  write("f.cpp", Source);
  EXPECT_THAT(tidy("--fix"), exitsWith(0));
  EXPECT_EQ(read("f.cpp"), fixed(Source));
}

TEST_F(FormerCheck, StillSuppresses) {
  for (std::string Named : {"(unrecurse-frames)\n", "(unrecurse-worklist)\n"}) {
    write("f.cpp", "// NOLINTBEGIN" + Named + Source + "// NOLINTEND" + Named);
    expectFromBoth("Checks: '-*,unrecurse-*'", IsSilent);
    expectFromBoth("Checks: '-*,unrecurse-frames'", IsSilent);
  }
}

TEST_F(FormerCheck, StillMakesAnError) {
  std::string Errors = "Checks: '-*,unrecurse-*'\nWarningsAsErrors: ";
  expectFromBoth(Errors + "unrecurse-frames", reportsAs("frames"));
  EXPECT_THAT(tidy(), exitsSaying(1, "error: 'inOrder'"));
  expectFromBoth(Errors + "'unrecurse-*'", reportsAs("worklist"));
  EXPECT_THAT(tidy(), exitsSaying(1, "error: 'inOrder'"));
  expectFromBoth(Errors + "'unrecurse-*,-unrecurse-worklist'",
                 reportsAs("worklist"));
  EXPECT_THAT(tidy(), exitsSaying(0, "warning: 'inOrder'"));
}

TEST_F(FormerCheck, StillGivesItsOptions) {
  expectFromBoth("Checks: '-*,unrecurse-*'\nCheckOptions:\n  "
                 "unrecurse-frames.Function: other",
                 IsSilent);
}

TEST_F(FormerCheck, KeepsTheFingerprint) {
  std::string Now = runTool({"--format=gitlab", "f.cpp", "--"}).Out;
  std::string Before =
      runTool({"--format=gitlab", "--form=frames", "f.cpp", "--"}).Out;
  EXPECT_EQ(valueAt(Now, "0/check_name"), "unrecurse-worklist");
  EXPECT_EQ(valueAt(Before, "0/check_name"), "unrecurse-frames");
  EXPECT_EQ(valueAt(Now, "0/fingerprint"), valueAt(Before, "0/fingerprint"));
}

} // namespace unrecurse::test
