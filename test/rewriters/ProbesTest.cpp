// Runs the small programs in test/probes/, each of which has one hazard.
#include "test/support/Comparison.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include <gmock/gmock.h>

namespace unrecurse::test {
namespace {

using llvm::StringRef;

struct Probe {
  std::string Name;
  std::string MainFile;
  /// The form of each finding, or "declined".
  std::string Outcome;
  TextByName Files;

  friend void PrintTo(const Probe &Row, std::ostream *Stream) {
    *Stream << Row.Name;
  }
};

/// A line `//// NAME: OUTCOME` opens a probe, and `//// + FILE` a further file.
void addProbesIn(StringRef Path, std::vector<Probe> &All) {
  const std::string Text = readFile(sourcePath("test/probes/") + Path.str());
  std::string *File = nullptr;
  for (StringRef Line : llvm::split(Text, '\n')) {
    if (Line.consume_front("//// + ")) {
      File = &All.back().Files[Line.str()];
    } else if (Line.consume_front("//// ")) {
      auto [Name, Outcome] = Line.split(": ");
      std::string Main = Name.consume_back(".c") ? "main.c" : "main.cpp";
      All.push_back({(llvm::sys::path::stem(Path) + "_" + Name).str(),
                     Main,
                     Outcome.str(),
                     {}});
      File = &All.back().Files[Main];
    } else if (File) {
      *File += Line.str() + "\n";
    }
  }
}

std::vector<Probe> allProbes() {
  std::vector<Probe> All;
  for (const std::string &Path : filesIn("test/probes", "*.txt"))
    addProbesIn(Path, All);
  return All;
}

std::string outcomeOf(llvm::ArrayRef<Finding> Findings) {
  Words Forms;
  for (const Finding &Each : Findings)
    Forms.push_back(Each.Form.empty() ? "declined" : Each.Form);
  return Forms.empty() ? "nothing" : llvm::join(Forms, ", ");
}

class Probes : public testing::TestWithParam<Probe> {};

TEST_P(Probes, BehaveAsBefore) {
  TextByName Files = GetParam().Files;
  const Sample Main(GetParam().MainFile, Files[GetParam().MainFile]);
  Files[Main.Name].insert(0, "#include \"probe.h\"\n");
  Comparison Case(Main, Files);
  Case.Sizes = {"0", "1", "3", "7"};
  Case.Depth = Main.setting("deep").value_or("0");
  Case.MayDecline = true;
  ASSERT_NO_FATAL_FAILURE(Case.check());
  EXPECT_EQ(outcomeOf(Case.Found.front()), GetParam().Outcome)
      << testing::PrintToString(Case.Found.front());
}

INSTANTIATE_TEST_SUITE_P(, Probes, testing::ValuesIn(allProbes()),
                         NameAfterRow);

} // namespace
} // namespace unrecurse::test
