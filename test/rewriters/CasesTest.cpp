// Rewrites each program under test/cases/, and runs it beside the original.
#include "test/support/Comparison.h"
#include "llvm/Support/Path.h"
#include <gmock/gmock.h>

namespace unrecurse::test {
namespace {

/// The file at \p Path, with the rest of its folder if it is called `main`.
TextByName filesOfCase(const std::string &Path) {
  namespace path = llvm::sys::path;
  std::string Folder = path::parent_path(Path).str();
  TextByName Files;
  for (const std::string &Name : path::stem(Path) == "main"
                                     ? filesIn(Folder, "*")
                                     : Words{path::filename(Path).str()})
    Files[Name] = readFile(sourcePath(Folder) + "/" + Name);
  return Files;
}

/// Files in a folder of test/cases/, and the main files of its subfolders.
Words allCases() {
  Words Found = filesIn("test/cases", "*/*.{c,cpp}");
  std::erase_if(Found, [](llvm::StringRef Path) {
    return Path.count('/') > 1 && llvm::sys::path::stem(Path) != "main";
  });
  return Found;
}

class Cases : public testing::TestWithParam<std::string> {};

TEST_P(Cases, BehaveAsBefore) {
  const std::string Path = "test/cases/" + GetParam();
  const Sample Main = Sample::fromFile(sourcePath(Path));
  Comparison Case(Main, filesOfCase(Path));
  Case.Sizes = {"0", "1", "2", "5", "12", "75"};
  Case.Depth = Main.setting("deep").value_or("50000");
  Case.MayDecline = Main.setting("may-decline").has_value();
  ASSERT_NO_FATAL_FAILURE(Case.check());
  EXPECT_THAT(Case.Found, testing::Contains(testing::Not(testing::IsEmpty())))
      << "the case has no recursion";
  EXPECT_TRUE(Case.Overflows || Case.MayDecline || Case.Depth == "0")
      << "the original fits the small stack, so the run proves nothing";
}

INSTANTIATE_TEST_SUITE_P(, Cases, testing::ValuesIn(allCases()), nameAfterFile);

} // namespace
} // namespace unrecurse::test
