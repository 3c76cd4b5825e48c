#include "Trial.h"
#include "../generator/Runtime.h"
#include "Diagnostics.h"
#include "Folder.h"
#include "Trace.h"
#include "llvm/ADT/StringExtras.h"

namespace unrecurse::fuzz {

constexpr unsigned BuildSeconds = 300;
constexpr unsigned RunSeconds = 60;
/// How often a mode is tried without the units that did not compile.
constexpr unsigned MostRetries = 3;

namespace {
/// One copy of the program, in a folder of its own.
class Copy {
public:
  Copy(const Program &Subject, const std::string &Path, const std::string &Name,
       Outcome &Result);

  /// Returns whether the tool did its work, though it may have changed nothing.
  bool rewrite(const std::string &Tool, const Mode &How);
  bool build(bool IsSanitized);
  void run();
  void compare(const Copy &Original, const Mode &How);

  const std::string &name() const { return Name; }
  const Diagnostics &diagnostics() const { return Said; }

private:
  void fail(const std::string &Unit, const std::string &Message) {
    Result.Failures.push_back({Unit, Name, Message});
  }
  Completed execute(const std::string &Unit) const;

  const Program &Subject;
  std::string File;
  std::string Name;
  Folder Place;
  Outcome &Result;
  std::map<std::string, Finding> Findings;
  Diagnostics Said;
  std::map<std::string, Trace> Traces;
};

class Trial {
public:
  Trial(const Program &Subject, const std::string &Tool,
        const std::string &Path)
      : Subject(Subject), Tool(Tool), Path(Path),
        Original(Subject, Path, "original", Result) {}

  Outcome run(llvm::ArrayRef<Mode> Modes);

private:
  bool takes(const Mode &How, const std::string &Unit);
  void test(const Mode &How);
  void confirm();

  const Program &Subject;
  const std::string &Tool;
  const std::string &Path;
  Outcome Result;
  Copy Original;
  /// Failures, unless a sanitized original draws these warnings too.
  std::map<WarningKind, Failure> NewWarnings;
};
} // namespace

Copy::Copy(const Program &Subject, const std::string &Path,
           const std::string &Name, Outcome &Result)
    : Subject(Subject), File(Subject.Lang.fileName()), Name(Name),
      Place(Path + "/" + Name), Result(Result) {
  Place.write(File, Subject.Text);
  for (const RuntimeHeader &Header : runtimeHeaders())
    Place.write(Header.Name, Header.Text);
}

bool Copy::rewrite(const std::string &Tool, const Mode &How) {
  const Dialect &Lang = Subject.Lang;
  std::vector<std::string> Command = {Tool, "--fix"};
  llvm::append_range(Command, How.Options);
  if (Lang.UsesSupportHeader)
    Command.push_back("--support-header=" + SupportHeader.str());
  Command.insert(Command.end(), {File, "--"});
  llvm::append_range(Command, Lang.flags(How.Units == Mode::Takes::Configurable
                                             ? Lang.Other
                                             : Lang.Built));
  Completed Done = Place.run(Command, BuildSeconds);
  Place.write("tool.log",
              llvm::join(Command, " ") + "\n" + Done.Output + Done.Errors);
  if (Done.Status != 0 && Done.Status != 1) {
    fail("", "the tool fails: " + Done.describe());
    Result.RanAll = false;
    return false;
  }
  Findings = readFindings(Subject, Done.Output);
  Result.Findings.try_emplace(How.Name, Findings);
  bool Changed = Place.read(File) != Subject.Text;
  for (const auto &[Unit, Found] : Findings) {
    if (Found.isInternalError())
      fail(Unit, Found.Reason);
    else if (!Found.isDeclined() && !Changed)
      fail(Unit, "a fix is reported, but the file is unchanged");
  }
  return true;
}

static std::vector<std::string> compileCommand(const Dialect &Lang,
                                               bool IsSanitized) {
  std::vector<std::string> Command = {Lang.compiler(), "-O0", "-Wall",
                                      "-Wextra", "-Wno-unknown-pragmas"};
  llvm::append_range(Command, Lang.flags(Lang.Built));
  llvm::append_range(Command, Lang.StrictWarnings);
  if (Lang.UsesGcc)
    Command.insert(Command.end(), {"-pipe", "-fno-diagnostics-show-caret"});
  else
    Command.insert(Command.end(), {"-ferror-limit=0", "-fno-caret-diagnostics",
                                   "-Wno-pass-failed"});
  // Clang is silent on this one in dead code, which it may no longer recognize
  // in a loop. GCC reports the same conversions everywhere.
  if (!Lang.UsesGcc)
    Command.emplace_back("-Wno-shorten-64-to-32");
  // GCC builds traps much faster than calls that report.
  if (IsSanitized)
    Command.insert(Command.end(),
                   {"-fsanitize=address,undefined",
                    Lang.UsesGcc ? "-fsanitize-undefined-trap-on-error"
                                 : "-fno-sanitize-recover=all"});
  Command.insert(Command.end(), {"-c", Lang.fileName(), "-o", "program.o"});
  return Command;
}

bool Copy::build(bool IsSanitized) {
  const Dialect &Lang = Subject.Lang;
  std::vector<std::string> Command = compileCommand(Lang, IsSanitized);
  Completed Done = Place.run(Command, BuildSeconds);
  Place.write("build.log", llvm::join(Command, " ") + "\n" + Done.Errors);
  Said = readDiagnostics(Lang, Place.read(File), Done.Errors);
  if (Done.Status == 0) {
    // Every copy gets the sanitizer's allocator, which counts the leaks.
    Done = Place.run(
        {Lang.compiler(),
         Lang.UsesGcc ? "-fsanitize=address" : "-fsanitize=address,undefined",
         "program.o", "-o", "program"},
        BuildSeconds);
    Said.Errors = readLinkErrors(Done.Errors);
  }
  if (Done.Status == 0)
    return true;
  if (Said.Errors.empty())
    Said.Errors[""] = Done.describe();
  for (const auto &[Unit, Message] : Said.Errors)
    fail(Unit, "does not build: " + Message);
  return false;
}

/// The stack has room for a deep run of a unit that is still recursive.
Completed Copy::execute(const std::string &Unit) const {
  return Place.run({"sh", "-c", "ulimit -s 262144; exec ./program " + Unit},
                   RunSeconds);
}

void Copy::run() {
  Traces = readTraces(execute("").Output);
  // A crash takes the later units with it, so those are run one by one.
  for (const std::string &Unit : Subject.Units) {
    if (Traces.contains(Unit))
      continue;
    Completed Alone = execute(Unit);
    Traces.merge(readTraces(Alone.Output));
    if (Traces.contains(Unit))
      continue;
    Place.write(Unit + ".log", Alone.Errors);
    fail(Unit, "does not finish: " + Alone.describe());
  }
}

void Copy::compare(const Copy &Original, const Mode &How) {
  // The tool vouches only for the configuration that it has seen.
  bool ChecksStack =
      !How.LeavesTailCalls && How.Units != Mode::Takes::Configurable;
  for (const auto &[Unit, After] : Traces) {
    auto Before = Original.Traces.find(Unit);
    if (Before == Original.Traces.end())
      continue;
    bool MustFit =
        ChecksStack && Before->second.Overflowed && !Findings.at(Unit).isLeft();
    Result.DeepRuns += MustFit;
    if (std::string Message = difference(Before->second, After);
        !Message.empty())
      fail(Unit, Message);
    else if (MustFit && After.Overflowed)
      fail(Unit,
           "overflows a small stack, but no recursion is said to be left");
  }
}

bool Trial::takes(const Mode &How, const std::string &Unit) {
  switch (How.Units) {
  case Mode::Takes::All:
    return true;
  case Mode::Takes::Cheap: {
    auto First = Result.Findings.find("cheapest");
    return First != Result.Findings.end() &&
           !First->second.at(Unit).isDeclined() &&
           First->second.at(Unit).Form != "frames";
  }
  case Mode::Takes::Distinct:
    return Subject.KindOf.at(Unit)->HasDistinctNodes;
  case Mode::Takes::Configurable:
    return Subject.Configurable.contains(Unit) ||
           Subject.Lang.Built.Year != Subject.Lang.Other.Year;
  }
  llvm_unreachable("all selections are covered");
}

void Trial::test(const Mode &How) {
  std::set<std::string> Broken;
  for (unsigned Retry = 0; Retry <= MostRetries && !Broken.contains("");
       ++Retry) {
    Program Part = partOf(Subject, [&](const std::string &Unit) {
      return takes(How, Unit) && !Broken.contains(Unit);
    });
    if (Part.Units.empty())
      return;
    Copy Rewritten(Part, Path,
                   Retry ? How.Name + "-" + std::to_string(Retry) : How.Name,
                   Result);
    // An unchanged program is run too: the tool may have missed its recursion.
    if (!Rewritten.rewrite(Tool, How))
      return;
    if (!Rewritten.build(/*IsSanitized=*/true)) {
      for (const auto &Error : Rewritten.diagnostics().Errors)
        Broken.insert(Error.first);
      continue;
    }
    for (const auto &[Kind, Message] : Rewritten.diagnostics().Warnings)
      if (!Original.diagnostics().Warnings.contains(Kind))
        NewWarnings.try_emplace(Kind, Failure{Kind.first, Rewritten.name(),
                                              "a new warning: " + Message,
                                              Kind.second});
    Rewritten.run();
    Rewritten.compare(Original, How);
    return;
  }
  Result.RanAll = false;
}

/// Makes sure that the original is not to blame. Only now is it worth the time
/// to build it with sanitizers, which also change what GCC warns of.
void Trial::confirm() {
  Copy Checked(Subject, Path, "original-sanitized", Result);
  if (Checked.build(/*IsSanitized=*/true))
    Checked.run();
  for (const auto &[Kind, Fault] : NewWarnings)
    if (!Checked.diagnostics().Warnings.contains(Kind))
      Result.Failures.push_back(Fault);
}

Outcome Trial::run(llvm::ArrayRef<Mode> Modes) {
  if (!Original.build(/*IsSanitized=*/false)) {
    Result.RanAll = false;
    return Result;
  }
  Original.run();
  for (const Mode &Each : Modes)
    test(Each);
  if (!Result.Failures.empty() || !NewWarnings.empty())
    confirm();
  return Result;
}

Outcome runTrial(const Program &Subject, const std::string &Tool,
                 llvm::ArrayRef<Mode> Modes, const std::string &Path) {
  return Trial(Subject, Tool, Path).run(Modes);
}

} // namespace unrecurse::fuzz
