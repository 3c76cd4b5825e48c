// Includes run from the top of this list to the bottom, and never back.
#include "test/support/Sample.h"
#include "llvm/ADT/StringExtras.h"

namespace unrecurse::test {
namespace {

constexpr llvm::StringRef Layers[] = {
    "tool/cli/",          "tool/tidy/",
    "tool/project/",      "tool/reports/",
    "tool/engine/",       "rewriters/",
    "rewriters/forms/",   "rewriters/emit/",
    "rewriters/prepare/", "rewriters/edit/",
    "rewriters/context/", "rewriters/result/",
    "rewriters/text/",    "rewriters/support/",
    "matchers/teardown/", "matchers/structures/",
    "matchers/passes/",   "matchers/lowering/",
    "matchers/tails/",    "matchers/legality/",
    "matchers/function/", "matchers/callgraph/",
    "matchers/effects/",  "matchers/configurations/",
    "matchers/ast/",      "matchers/preprocessor/"};

/// The index of the innermost layer that has \p Path. A subfolder that is not
/// listed belongs to its parent.
std::optional<size_t> layerOf(llvm::StringRef Path) {
  std::optional<size_t> Found;
  for (auto [Index, Folder] : llvm::enumerate(Layers))
    if (Path.starts_with(Folder))
      Found = Index;
  return Found;
}

TEST(Layers, IncludesRunDownwards) {
  unsigned Checked = 0;
  for (std::string Top : {"matchers/", "rewriters/", "tool/"})
    for (const std::string &Name : filesIn(Top, "*.{h,cpp}")) {
      std::string Path = Top + Name, Text = readFile(sourcePath(Path));
      ASSERT_TRUE(layerOf(Path)) << Path << " is in no layer";
      for (llvm::StringRef Line : llvm::split(Text, '\n')) {
        if (!Line.consume_front("#include \""))
          continue;
        EXPECT_FALSE(Line.starts_with(".") || Line.starts_with("test/"))
            << Path << " includes " << Line.str();
        if (std::optional<size_t> Included = layerOf(Line)) {
          ++Checked;
          EXPECT_GE(*Included, *layerOf(Path))
              << Path << " includes " << Line.str();
        }
      }
    }
  EXPECT_GT(Checked, 0U);
}

} // namespace
} // namespace unrecurse::test
