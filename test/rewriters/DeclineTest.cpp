#include "test/support/DeclineTest.h"
#include <gmock/gmock.h>

namespace unrecurse::test {

TEST_P(Decline, SaysWhyAndChangesNothing) {
  Sample Source = Sample::fromText(GetParam().Source);
  write(Source.Name, Source.Text);
  write("system/library.h", GetParam().Library);
  Outcome Fix = runTool(Source.arguments({"--fix", "--format=json"}));
  std::vector<Finding> Found = findingsOf(Fix);
  ASSERT_THAT(Found, testing::SizeIs(1));
  ASSERT_THAT(Found[0].Reason, testing::HasSubstr(GetParam().Reason))
      << Found[0];
  EXPECT_EQ(Fix.ExitCode, 1);
  EXPECT_EQ(read(Source.Name), Source.Text);
  EXPECT_EQ(read("system/library.h"), GetParam().Library);
}

} // namespace unrecurse::test
