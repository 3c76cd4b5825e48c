// The re-check, on fixes that are wrong on purpose.
#include "test/support/Scratch.h"
#include "tool/engine/Stages.h"
#include "clang/Frontend/CompilerInstance.h"
#include <gmock/gmock.h>

namespace clang::unrecurse::tool {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;

constexpr StringRef Program = R"(
constexpr int a(int n) { return n ? a(n - 1) : 0; }
constexpr int b(int n) { return n ? b(n - 1) : 0; }
constexpr int c(int n) { return n ? c(n - 1) : 0; }
static_assert(a(1) + b(1) + c(1) == 0, "");
void old() { int unused; }
)";

class Recheck : public testing::Test {
protected:
  Recheck() {
    Folder.write("f.cpp", Program);
    Files.remember(File, Program);
  }

  /// The functions that are blamed when a, b and c get \p Bodies, and why.
  std::map<std::string, std::string>
  faultsWith(std::array<std::string, 3> Bodies) {
    std::vector<Proposal> All;
    for (auto [Name, Body] :
         llvm::zip(std::array<std::string, 3>{"a", "b", "c"}, Bodies)) {
      unsigned Start = Program.find(Name + "(int n)");
      unsigned Brace = Program.find('{', Start);
      unsigned End = Program.find('\n', Start);
      All.emplace_back().Members = {{.Name = Name, .Where = {File, Start}}};
      All.back().Rewrite = Fix{.Edits = {{File, Brace, End - Brace, Body}}};
    }
    std::map<std::string, std::string> Faults;
    for (const Fault &Each : recheck(fixesIn(ArrayRef(All)), parser(), Files))
      Faults[Each.Culprit->Members[0].Name] = Each.Symptom;
    return Faults;
  }

  static constexpr char Good[] = "{ return n - n; }";

private:
  Parser parser() const {
    auto Disk = llvm::vfs::getRealFileSystem();
    DiagnosticOptions Options;
    CompilerInvocation Flags;
    EXPECT_TRUE(CompilerInvocation::CreateFromArgs(
        Flags, {"-std=c++20", "-Wall", "-Werror", File.c_str()},
        *CompilerInstance::createDiagnostics(*Disk, Options)));
    return {Flags, Disk};
  }

  ::unrecurse::test::Scratch Folder;
  std::string File = Folder.path("f.cpp");
  Sources Files;
};

TEST_F(Recheck, PassesGoodFixesDespiteOldWarnings) {
  EXPECT_THAT(faultsWith({Good, Good, Good}), IsEmpty());
}

TEST_F(Recheck, BlamesTheFixWithTheError) {
  EXPECT_THAT(faultsWith({Good, "{ return m; }", Good}),
              ElementsAre(Pair("b", HasSubstr("undeclared identifier 'm'"))));
}

TEST_F(Recheck, DoesNotBlameWhatFollowsASyntaxError) {
  EXPECT_THAT(faultsWith({"{ if (n) { return 0; }", Good, Good}),
              ElementsAre(Pair("a", HasSubstr("does not compile"))));
}

TEST_F(Recheck, CountsANewWarningUnderWerror) {
  EXPECT_THAT(faultsWith({Good, Good, "{ int unused; return n - n; }"}),
              ElementsAre(Pair("c", HasSubstr("unused variable"))));
}

TEST_F(Recheck, BisectsForAnErrorOutsideTheFixes) {
  EXPECT_THAT(faultsWith({Good, "{ return n; }", Good}),
              ElementsAre(Pair("b", HasSubstr("static assertion"))));
}

TEST_F(Recheck, WantsTheCycleGone) {
  EXPECT_THAT(faultsWith({"{ return n > 0 ? a(0) : 0; }", Good, Good}),
              ElementsAre(Pair("a", HasSubstr("still recursive"))));
}

} // namespace
} // namespace clang::unrecurse::tool
