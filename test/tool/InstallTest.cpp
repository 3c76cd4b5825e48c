// The tool at work outside its build folder.
#include "test/tool/ToolTest.h"

namespace unrecurse::test {

namespace {

class Installing : public ToolTest {
protected:
  void expectWorks(const std::string &Prefix) const {
    std::string Source = "#include <stddef.h>\n" + treeWalk();
    write("a.cpp", Source);
    write("b.cpp", Source);
    EXPECT_THAT(run({Prefix + "/bin/unrecurse", "--fix", "a.cpp"}),
                exitsWith(0));
    EXPECT_THAT(run({llvmProgram("clang-tidy"), "-load",
                     Prefix + "/lib/unrecurse-tidy.so",
                     "-checks=-*,unrecurse-*", "--fix", "b.cpp", "--"}),
                exitsWith(0));
    expectIterative("a.cpp");
    EXPECT_EQ(read("b.cpp"), read("a.cpp"));
  }
};

} // namespace

TEST_F(Installing, WithCMake) {
  ASSERT_THAT(
      run({"cmake", "--install", buildPath(""), "--prefix", path("prefix")}),
      exitsWith(0));
  expectWorks("prefix");
  EXPECT_EQ(read("prefix/include/unrecurse.h"),
            runTool({"--print-support-header"}).Out);
}

TEST_F(Installing, FromADebianPackage) {
  ASSERT_THAT(
      run({"cpack", "--config", buildPath("CPackConfig.cmake"), "-B", path()}),
      exitsWith(0));
  Outcome Unpacked = shell(
      "dpkg-deb -x unrecurse_*.deb root; dpkg-deb -f unrecurse_*.deb Depends");
  EXPECT_THAT(Unpacked.Out, AllOf(HasSubstr("libclang-cpp22"),
                                  HasSubstr("libclang-common-22-dev")));
  expectWorks("root/usr");
}

// It builds everything anew, so only `./dev test-clone` runs it.
TEST_F(Installing, DISABLED_FromAClone) {
  ASSERT_THAT(run({"git", "clone", "file://" + sourcePath(""), "clone"}),
              exitsWith(0));
  ASSERT_THAT(run({"clone/dev", "build"}), exitsWith(0));
  expectWorks("clone/build");
}

} // namespace unrecurse::test
