// Compares the text of a rewrite with the one kept in test/fixtures/.
#include "test/support/Sample.h"
#include "llvm/ADT/StringExtras.h"
#include <filesystem>

namespace unrecurse::test {
namespace {

/// Pasted support code stands between `#ifndef UNRECURSE_NAME_V1` and the
/// matching `#endif`. Only a line that names each part is kept.
std::string withoutSupportCode(llvm::StringRef Text) {
  std::string Kept;
  int Depth = 0;
  for (llvm::StringRef Line : llvm::split(Text.rtrim('\n'), '\n')) {
    if (Depth > 0) {
      Depth += Line.starts_with("#if") - Line.starts_with("#endif");
    } else if (Line.consume_front("#ifndef UNRECURSE_")) {
      Depth = 1;
      Kept += "// [support code: " + Line.rsplit("_V").first.str() + "]\n";
    } else {
      Kept += Line.str() + "\n";
    }
  }
  return Kept;
}

class Fixtures : public testing::TestWithParam<std::string>,
                 protected Scratch {};

TEST_P(Fixtures, ReadAsExpected) {
  std::string Stem = sourcePath("test/fixtures/");
  Sample Before = Sample::fromFile(Stem + GetParam());
  auto [Name, Extension] = llvm::StringRef(GetParam()).split(".before");
  std::string AfterPath = Stem + Name.str() + ".after" + Extension.str();

  write(Before.Name, Before.Text);
  Outcome Fix = runTool(Before.arguments({"--fix"}));
  ASSERT_EQ(Fix.ExitCode, 0) << Fix;
  std::string Actual = withoutSupportCode(read(Before.Name));
  ASSERT_NE(Actual, Before.Text) << "the fixture has no recursion";

  if (std::getenv("UNRECURSE_UPDATE_FIXTURES")) {
    write("after", Actual);
    std::filesystem::copy_file(
        path("after"), AfterPath,
        std::filesystem::copy_options::overwrite_existing);
  }
  EXPECT_EQ(Actual, readFile(AfterPath))
      << "if the new text is right, run with UNRECURSE_UPDATE_FIXTURES=1";
}

INSTANTIATE_TEST_SUITE_P(, Fixtures,
                         testing::ValuesIn(filesIn("test/fixtures",
                                                   "*.before.{c,cpp}")),
                         nameAfterFile);

} // namespace
} // namespace unrecurse::test
