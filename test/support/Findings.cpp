#include "test/support/Findings.h"
#include "llvm/Support/JSON.h"

namespace unrecurse::test {

using llvm::StringRef;
using llvm::json::Object;
using llvm::json::Value;

std::ostream &operator<<(std::ostream &Stream, const Finding &Found) {
  Stream << Found.Headline << ": " << Found.Form << Found.Reason;
  for (const std::string &Note : Found.Notes)
    Stream << "; " << Note;
  return Stream;
}

static std::string textOf(const Object *Parent, StringRef Key) {
  return Parent ? Parent->getString(Key).value().str() : "";
}

static Finding findingOf(const Object &Group) {
  Finding Found{textOf(&Group, "message"),
                textOf(Group.getObject("fix"), "form"),
                textOf(Group.getObject("declined"), "reason")};
  for (const Value &Note : *Group.getArray("notes"))
    Found.Notes.push_back(textOf(Note.getAsObject(), "message"));
  for (StringRef Key : {"functions", "calls", "notes"})
    for (const Value &Each : *Group.getArray(Key))
      Found.Files.push_back(
          textOf(Each.getAsObject()->getObject("place"), "file"));
  return Found;
}

std::vector<Finding> findingsOf(const Outcome &Run) {
  std::optional<Value> Report =
      llvm::expectedToOptional(llvm::json::parse(Run.Out));
  if (!Report || (Run.ExitCode != 0 && Run.ExitCode != 1)) {
    ADD_FAILURE() << "the tool failed: " << Run;
    return {};
  }
  std::vector<Finding> All;
  for (const Value &Group : *Report->getAsObject()->getArray("groups"))
    All.push_back(findingOf(*Group.getAsObject()));
  return All;
}

std::vector<Finding> findingsIn(StringRef Text) {
  Sample Source = Sample::fromText(Text);
  Scratch Folder;
  Folder.write(Source.Name, Source.Text);
  Outcome Run = Folder.runTool(Source.arguments({"--format=json"}));
  std::vector<Finding> All = findingsOf(Run);
  EXPECT_EQ(Run.ExitCode, All.empty() ? 0 : 1) << Run.Err;
  return All;
}

} // namespace unrecurse::test
