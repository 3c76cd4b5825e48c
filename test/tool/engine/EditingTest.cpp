// The arithmetic of edits, apart from any parse.
#include "tool/engine/EditedFiles.h"
#include "tool/engine/Patch.h"
#include "tool/engine/Stages.h"
#include <gmock/gmock.h>
#include <random>

namespace clang::unrecurse::tool {
namespace {

using testing::ElementsAre;

TEST(Trimming, KeepsWholeLinesAroundTheChange) {
  StringRef Text = "f() {\n  a;\n  b;\n  c;\n}\n";
  EXPECT_EQ(trimmed({"f", 4, 18, "{\n  a;\n  x;\n  c;\n}"}, Text),
            (Edit{"f", 11, 5, "  x;\n"}));
}

TEST(LineDiff, LeavesOutLinesThatStay) {
  EXPECT_THAT(changedLines("a\nb\nc\nd", {Edit{"f", 0, 7, "x\nb\nc\nd\n"}}),
              ElementsAre(Edit{"f", 0, 2, "x\n"}, Edit{"f", 6, 1, "d\n"}));
}

TEST(LineDiff, MakesTheSameChangeAsRandomEdits) {
  std::mt19937 Random(1);
  auto SomeText = [&](unsigned Longest) {
    std::string Text(Random() % Longest, ' ');
    llvm::for_each(Text, [&](char &C) { C = "ab\n"[Random() % 3]; });
    return Text;
  };
  for (int Trial = 0; Trial < 5000; ++Trial) {
    std::string Text = SomeText(30);
    std::vector<Edit> Edits;
    for (unsigned At = Random() % 9; At <= Text.size();
         At = endOf(Edits.back()) + Random() % 9)
      Edits.push_back({"f", At,
                       std::min<unsigned>(Random() % 6, Text.size() - At),
                       SomeText(8)});
    std::string Edited = applyEdits(Text, Edits);
    std::vector<Edit> Lines = changedLines(Text, Edits);
    ASSERT_EQ(applyEdits(Text, Lines), Edited);
    for (const Edit &E : Lines) {
      ASSERT_TRUE(E.Offset == 0 || Text[E.Offset - 1] == '\n');
      ASSERT_TRUE(E.Text.empty() || E.Text.ends_with('\n') ||
                  endOf(E) == Text.size());
    }
  }
}

class Drafts : public testing::Test {
protected:
  Drafts() {
    Files.remember("f", "a{M}\nb{N}\n");
    Text.apply({Edit{"f", 2, 1, "one\ntwo"}, Edit{"f", 7, 1, "three"}});
    Text.apply({Edit{"f", 6, 3, "2"}});
  }
  Sources Files;
  EditedFiles Text{Files};
};

TEST_F(Drafts, ApplyRoundAfterRound) {
  EXPECT_EQ(Text.texts().at("f"), "a{one\n2}\nb{three}\n");
}

TEST_F(Drafts, MapPositionsBack) {
  EXPECT_EQ(Text.original(Position{"f", 9}), (Position{"f", 5, 2, 1}));
  EXPECT_EQ(Text.original(Position{"f", 6}), (Position{"f", 2, 1, 3}));
}

TEST_F(Drafts, MapABodyAndItsPreludeBack) {
  Fix Mapped = Text.original(
      Fix{.Edits = {{"f", 10, 7, "{loop}"}}, .Preludes = {{"f", 9}}});
  EXPECT_THAT(Mapped.Edits, ElementsAre(Edit{"f", 6, 3, "{loop}"}));
  EXPECT_EQ(Mapped.Preludes[0].Offset, 5U);
}

TEST_F(Drafts, WidenEditsInsideNewText) {
  Fix Mapped =
      Text.original(Fix{.Edits = {{"f", 12, 1, "H"}, {"f", 14, 1, "E"}}});
  EXPECT_THAT(Mapped.Edits, ElementsAre(Edit{"f", 7, 1, "tHrEe"}));
}

Proposal proposalWith(std::string Name, Edit Change,
                      std::set<std::string> Includes = {}) {
  Proposal P;
  P.Members = {
      {.Name = std::move(Name), .Where = {Change.File, Change.Offset}}};
  P.Rewrite = Fix{.Edits = {Change},
                  .Preludes = {{Change.File, 0, std::move(Includes)}}};
  return P;
}

TEST(Patches, PutOnePreludeBeforeOtherInsertions) {
  Sources Files;
  Files.remember("f", "body\n");
  Proposal First = proposalWith("a", {"f", 0, 0, "declared\n"}, {"vector"});
  Proposal Second = proposalWith("b", {"f", 1, 2, "OD"}, {"new", "vector"});
  EXPECT_EQ(applyEdits("body\n", editsOf({&First, &Second}, Files)),
            "#include <new>\n#include <vector>\n\ndeclared\nbODy\n");
}

TEST(Patches, AreNotExportedIfTheyReorderBytesThatAreNotUtf8) {
  Sources Files;
  Files.remember("f", "\xE9 \xE8");
  std::vector<Proposal> All = {
      proposalWith("kept", {"f", 0, 3, "(\xE9, \xE8)"}),
      proposalWith("swapped", {"f", 0, 3, "\xE8 \xE9"})};
  withholdUnexportable(All, Files);
  EXPECT_TRUE(All[0].Rewrite);
  EXPECT_THAT(All[1].Declined.Text, testing::HasSubstr("not UTF-8"));
}

TEST(Patches, KeepOneOfTwoFixesThatOverlap) {
  std::vector<Proposal> All = {proposalWith("outer", {"f", 0, 9, ""}),
                               proposalWith("inner", {"f", 3, 2, ""})};
  withholdOverlaps(All);
  EXPECT_FALSE(All[0].Rewrite);
  EXPECT_THAT(All[0].Advice, testing::HasSubstr("run again"));
  EXPECT_TRUE(All[1].Rewrite);
}

} // namespace
} // namespace clang::unrecurse::tool
