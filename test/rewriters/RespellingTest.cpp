// An everyday function gets the same plain loop however it is spelt.
#include "test/rewriters/Respelling.h"
#include "test/support/Findings.h"
#include <fstream>
#include <gmock/gmock.h>
#include <set>

namespace unrecurse::test {
namespace {

std::vector<std::string> everydayCases() {
  return filesIn("test/cases/everyday", "*.{c,cpp}");
}

Sample everydayCase(const std::string &Name) {
  return Sample::fromFile(sourcePath("test/cases/everyday/" + Name));
}

struct Rewrite {
  /// The headline and the form of each finding.
  std::vector<std::string> Forms;
  std::string Text;
};

/// Fails the test if \p Program does not compile, as the tool then does.
Rewrite rewriteOf(const Sample &Program) {
  Scratch Folder;
  Folder.write("probe.h", readFile(sourcePath("test/cases/probe.h")));
  Folder.write(Program.Name, Program.Text);
  Outcome Run = Folder.runTool(Program.arguments({"--fix", "--format=json"}));
  Rewrite Made{{}, Folder.read(Program.Name)};
  for (const Finding &Each : findingsOf(Run))
    Made.Forms.push_back(Each.Headline + ": " + Each.Form + Each.Reason);
  return Made;
}

void keepIfAsked(const std::string &Name, const std::string &Text) {
  if (const char *Folder = std::getenv("UNRECURSE_KEEP_RESPELLED"))
    EXPECT_TRUE(std::ofstream(Folder + ("/" + Name)) << Text)
        << "cannot write to " << Folder;
}

class Respelled : public testing::TestWithParam<std::string> {};

TEST_P(Respelled, GetsTheSameForms) {
  const Sample Original = everydayCase(GetParam());
  const Rewrite Expected = rewriteOf(Original);
  ASSERT_THAT(Expected.Forms, testing::Not(testing::IsEmpty()));
  const std::map<std::string, std::string> Texts = respellingsOf(Original);
  ASSERT_FALSE(Texts.empty());
  for (const auto &[Name, Text] : Texts) {
    keepIfAsked(Name + "-" + Original.Name, Text);
    SCOPED_TRACE("respelled as " + Name + ":\n" + Text);
    const Rewrite Actual = rewriteOf({Original.Name, Text});
    EXPECT_EQ(Actual.Forms, Expected.Forms);
    EXPECT_EQ(machineryIn(Actual.Text), machineryIn(Text))
        << "the rewrite is not plain loops";
  }
}

INSTANTIATE_TEST_SUITE_P(, Respelled, testing::ValuesIn(everydayCases()),
                         nameAfterFile);

TEST(Respellings, EachAppliesToSomeFunction) {
  std::set<std::string> Applied;
  for (const std::string &Name : everydayCases()) {
    const Sample Original = everydayCase(Name);
    for (const auto &[Respelling, Text] : respellingsOf(Original))
      if (Text != Original.Text)
        Applied.insert(Respelling);
  }
  EXPECT_THAT(Applied, testing::UnorderedElementsAreArray(respellingNames()));
}

} // namespace
} // namespace unrecurse::test
