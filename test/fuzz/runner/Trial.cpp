#include "Trial.h"
#include "../generator/Runtime.h"
#include "Folder.h"
#include "Trace.h"
#include "llvm/ADT/StringExtras.h"

namespace unrecurse::fuzz {

constexpr unsigned BuildSeconds = 300;
constexpr unsigned RunSeconds = 20;

namespace {
/// One copy of the program, in a folder of its own.
class Copy {
public:
  Copy(const Program &Subject, const std::string &Path, const std::string &Mode,
       Outcome &Result);

  /// Returns whether the tool changed the program.
  bool rewrite(const std::string &Tool, std::vector<std::string> Options);
  bool build();
  std::map<std::string, Trace> run();
  void compare(const std::map<std::string, Trace> &Expected);

private:
  void fail(const std::string &Unit, const std::string &Message) {
    Result.Failures.push_back({Unit, Mode, Message});
  }
  std::string blame(llvm::StringRef Errors) const;

  const Program &Subject;
  std::string File;
  std::string Mode;
  Folder Place;
  Outcome &Result;
};
} // namespace

Copy::Copy(const Program &Subject, const std::string &Path,
           const std::string &Mode, Outcome &Result)
    : Subject(Subject), File(Subject.Lang.fileName()), Mode(Mode),
      Place(Path + "/" + Mode), Result(Result) {
  Place.write(File, Subject.Text);
  for (const RuntimeHeader &Header : runtimeHeaders())
    Place.write(Header.Name, Header.Text);
}

bool Copy::rewrite(const std::string &Tool, std::vector<std::string> Options) {
  Options.insert(Options.begin(), {Tool, "--fix"});
  if (Subject.Lang.UsesSupportHeader)
    Options.emplace_back("--support-header=support.h");
  Options.insert(Options.end(), {File, "--"});
  llvm::append_range(Options, Subject.Lang.flags());
  Completed Done = Place.run(Options, BuildSeconds);
  Place.write("tool.log",
              llvm::join(Options, " ") + "\n" + Done.Output + Done.Errors);
  if (Done.Status != 0 && Done.Status != 1) {
    fail("", "the tool fails: " + Done.describe());
    Result.RanAll = false;
    return false;
  }
  Result.Findings[Mode] = readFindings(Subject, Done.Output);
  bool Changed = Place.read(File) != Subject.Text;
  for (const auto &[Unit, Found] : Result.Findings[Mode]) {
    if (Found.isInternalError())
      fail(Unit, Found.Reason);
    else if (!Found.isDeclined() && !Changed)
      fail(Unit, "a fix is reported, but the file is unchanged");
  }
  return Changed;
}

/// The unit of the first place in the program that the compiler names.
std::string Copy::blame(llvm::StringRef Errors) const {
  for (llvm::StringRef Diagnostic : llvm::split(Errors, '\n'))
    if (unsigned Line = diagnosedLine(Diagnostic, File))
      return unitAtLine(Place.read(File), Line);
  return "";
}

bool Copy::build() {
  std::vector<std::string> Command = Subject.Lang.flags();
  Command.insert(Command.begin(), Subject.Lang.compiler());
  Command.insert(Command.end(),
                 {"-O0", "-Wall", "-Wextra", "-Werror",
                  "-fsanitize=address,undefined", "-fno-sanitize-recover=all",
                  File, "-o", "program"});
  Completed Done = Place.run(Command, BuildSeconds);
  Place.write("build.log", llvm::join(Command, " ") + "\n" + Done.Errors);
  if (Done.Status == 0)
    return true;
  fail(blame(Done.Errors), "does not compile: " + Done.describe());
  Result.RanAll = false;
  return false;
}

std::map<std::string, Trace> Copy::run() {
  std::map<std::string, Trace> Traces =
      readTraces(Place.run({"./program"}, RunSeconds).Output);
  // A crash takes the later units with it, so those are run one by one.
  for (const std::string &Unit : Subject.Units) {
    if (Traces.contains(Unit))
      continue;
    Completed Alone = Place.run({"./program", Unit}, RunSeconds);
    Traces.merge(readTraces(Alone.Output));
    if (Traces.contains(Unit))
      continue;
    Place.write(Unit + ".log", Alone.Errors);
    fail(Unit, "does not finish: " + Alone.describe());
  }
  return Traces;
}

void Copy::compare(const std::map<std::string, Trace> &Expected) {
  for (const auto &[Unit, After] : run()) {
    auto Before = Expected.find(Unit);
    if (Before == Expected.end())
      continue;
    if (std::string Message = difference(Before->second, After);
        !Message.empty())
      fail(Unit, Message);
  }
}

Outcome runTrial(const Program &Subject, const std::string &Tool,
                 llvm::ArrayRef<Mode> Modes, const std::string &Path) {
  Outcome Result;
  Copy Original(Subject, Path, "original", Result);
  if (!Original.build())
    return Result;
  std::map<std::string, Trace> Expected = Original.run();
  for (const Mode &Each : Modes) {
    Program Part =
        Each.AssumesDistinctNodes ? withDistinctNodes(Subject) : Subject;
    if (Part.Units.empty())
      continue;
    Copy Rewritten(Part, Path, Each.Name, Result);
    if (Rewritten.rewrite(Tool, Each.Options) && Rewritten.build())
      Rewritten.compare(Expected);
  }
  return Result;
}

} // namespace unrecurse::fuzz
