// The program: analyses the files that the command line names, then reports or
// applies the fixes.
#include "rewriters/result/Prelude.h"
#include "tool/cli/CommandLine.h"
#include "tool/engine/EditedFiles.h"
#include "tool/engine/Patch.h"
#include "tool/engine/Stages.h"
#include "tool/project/Project.h"
#include "tool/reports/Report.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/WithColor.h"

namespace clang::unrecurse::tool {

using llvm::errs;
using llvm::outs;

enum class ExitCode { NoRecursion, RecursionLeft, Trouble };

static void printError(const Twine &Message) {
  llvm::WithColor::error(errs(), "unrecurse") << Message << '\n';
}

static bool succeeds(llvm::Error Problem) {
  if (!Problem)
    return true;
  printError(toString(std::move(Problem)));
  return false;
}

static Expected<std::vector<TranslationUnit>>
unitsFor(const CommandLine &Line) {
  Expected<std::vector<Command>> Commands = findCommands(Line.Source, errs());
  if (!Commands)
    return Commands.takeError();
  std::vector<TranslationUnit> Units;
  for (Command &Compile : *Commands) {
    Expected<Configuration> Config = readConfiguration(Compile.File);
    if (!Config)
      return llvm::createStringError(".clang-tidy for " +
                                     displayPath(Compile.File) + ": " +
                                     toString(Config.takeError()));
    if (llvm::Error Problem = Line.override(*Config))
      return Problem;
    Config->Wanted.DumpPlans = Line.DumpPlans;
    if (llvm::Error Problem = checkSupportHeader(Config->Wanted.SupportHeader))
      return Problem;
    Units.emplace_back(std::move(Compile), std::move(*Config));
  }
  return Units;
}

/// Assigns the files to the shards round-robin, and removes and returns those
/// of other shards.
static std::vector<TranslationUnit>
takeOtherShards(std::vector<TranslationUnit> &Units, const CommandLine &Line) {
  std::vector<TranslationUnit> Others;
  llvm::StringMap<unsigned> Numbers;
  for (TranslationUnit &Unit : std::exchange(Units, {})) {
    unsigned Number =
        Numbers.try_emplace(Unit.Compile.File, Numbers.size()).first->second;
    (Number % Line.Shards == Line.Shard - 1 ? Units : Others)
        .push_back(std::move(Unit));
  }
  return Others;
}

/// The repository of the sources, or else that of the working directory.
static std::string rootOf(ArrayRef<TranslationUnit> Units) {
  std::string Here = canonicalPath(".");
  std::string Root = repositoryOf(Here);
  auto IsUnderRoot = [&](const TranslationUnit &Unit) {
    return Unit.Compile.File.starts_with(Root + "/");
  };
  if (Root.empty() || llvm::none_of(Units, IsUnderRoot))
    if (std::string Theirs = repositoryOf(Units.front().Compile.File);
        !Theirs.empty())
      return Theirs;
  return Root.empty() ? Here : Root;
}

static std::vector<FailedUnit> reportFailures(const Project &Whole) {
  std::vector<FailedUnit> Failures;
  for (const TranslationUnit &Unit : Whole.units())
    if (Unit.failed()) {
      errs() << Unit.CompilerLog;
      printError(displayPath(Unit.Compile.File) + ": " + Unit.Failure);
      Failures.push_back({Unit.Compile.File, Unit.Failure});
    }
  return Failures;
}

static llvm::Error writeFixes(Project &Whole) {
  std::vector<Proposal *> Fixes = fixesIn(Whole.Proposals);
  EditedFiles Edited(Whole.Files);
  Edited.apply(editsOf(Fixes, Whole.Files));
  FileTexts Texts = Edited.texts();
  Texts.merge(supportHeadersToWrite(Fixes));
  if (llvm::Error Problem = writeFiles(Texts))
    return Problem;
  for (Proposal &P : Whole.Proposals)
    P.Written = P.Rewrite.has_value();
  return llvm::Error::success();
}

/// Returns false after any error. If the files were named one by one, none is
/// written then. In a whole project, the unaffected ones are.
static bool fix(Project &Whole, const CommandLine &Line, bool AllAnalysed) {
  std::vector<std::string> Obstacles =
      withholdUnwritable(Whole.Proposals, Whole.Files);
  llvm::for_each(Obstacles, printError);
  bool Succeeded = AllAnalysed && Obstacles.empty();
  if (!Succeeded && !Line.Source.Files.empty()) {
    errs() << "unrecurse: note: no file was changed\n";
    return false;
  }
  return succeeds(writeFixes(Whole)) && Succeeded;
}

/// If its value is forgotten, the option takes a source file's name, which must
/// not be overwritten.
static llvm::Error checkExportPath(StringRef Path) {
  namespace fs = llvm::sys::fs;
  if (Path.empty() || !fs::exists(Path))
    return llvm::Error::success();
  if (fs::is_regular_file(Path))
    if (std::optional<std::string> Text = readFile(Path);
        Text && (Text->empty() || Text->starts_with("---")))
      return llvm::Error::success();
  return llvm::createStringError("--export-fixes: " + Path +
                                 " exists and is not a file of exported fixes");
}

static llvm::Error exportFixes(const Project &Whole, StringRef Path) {
  for (const auto &[Header, Text] :
       supportHeadersToWrite(fixesIn(Whole.Proposals)))
    errs() << "unrecurse: note: the exported fixes need the output of "
              "'unrecurse --print-support-header' in "
           << displayPath(Header) << '\n';
  Expected<std::string> Yaml = exportedFixes(Whole.Proposals, Whole.Files);
  if (!Yaml)
    return Yaml.takeError();
  return writeFiles({{canonicalPath(Path), *Yaml}});
}

static void print(const Report &Run, size_t Units, const CommandLine &Line) {
  raw_ostream &ForPeople = Line.Diff || Line.Format ? errs() : outs();
  if (Line.Format)
    outs() << llvm::formatv("{0:2}\n", Line.Format->Build(Run));
  else
    printDiagnostics(Run.Proposals, ForPeople);
  if (Line.Diff)
    printDiff(fixesIn(Run.Proposals), Run.Files, outs(), errs());
  outs().flush();
  if (Units == 0 || Run.Failures.size() < Units)
    printSummary(Run.Proposals, Units, Run.Failures.size(), Line.hasFilter(),
                 ForPeople);
}

static ExitCode deliver(Project &Whole, const CommandLine &Line,
                        const std::string &Root) {
  for (const Proposal &P : Whole.Proposals)
    errs() << P.PlanDump;
  std::vector<FailedUnit> Failures = reportFailures(Whole);
  bool Succeeded =
      Line.Fix ? fix(Whole, Line, Failures.empty()) : Failures.empty();
  if (!Line.ExportPath.empty())
    Succeeded &= succeeds(exportFixes(Whole, Line.ExportPath));
  print({Whole.Proposals, std::move(Failures), Whole.Files, Root},
        Whole.units().size(), Line);
  if (!Succeeded)
    return ExitCode::Trouble;
  return llvm::all_of(Whole.Proposals, std::mem_fn(&Proposal::Written))
             ? ExitCode::NoRecursion
             : ExitCode::RecursionLeft;
}

/// Fails if the work cannot begin. Later errors are printed as they occur.
static Expected<ExitCode> run(const CommandLine &Line) {
  if (Line.PrintSupportHeader) {
    outs() << supportHeader();
    return ExitCode::NoRecursion;
  }
  if (llvm::Error Problem = checkExportPath(Line.ExportPath))
    return Problem;
  Expected<std::vector<TranslationUnit>> Units = unitsFor(Line);
  if (!Units)
    return Units.takeError();
  std::string Root = rootOf(*Units);
  std::unique_ptr<Changes> Recent;
  if (Line.ChangedSince)
    if (llvm::Error Problem =
            Changes::since(*Line.ChangedSince, Root).moveInto(Recent))
      return Problem;
  std::vector<TranslationUnit> OtherShards = takeOtherShards(*Units, Line);
  if (Line.ExportPath.empty())
    OtherShards.clear();
  Project Whole(std::move(*Units), Line.Threads, Recent.get());
  Whole.examine(std::move(OtherShards));
  for (const std::string &Problem :
       restyle(fixesIn(Whole.Proposals), Whole.Files))
    llvm::WithColor::warning(errs(), "unrecurse") << Problem << '\n';
  if (!Line.ExportPath.empty())
    withholdUnexportable(Whole.Proposals, Whole.Files);
  if (Line.Recheck)
    Whole.recheckFixes();
  Whole.dropSuppressed();
  return deliver(Whole, Line, Root);
}

/// A failed write to standard output must fail the run.
static llvm::Error flushOutput() {
  outs().flush();
  std::error_code Problem = outs().error();
  outs().clear_error();
  return Problem ? llvm::createStringError("cannot write the output: " +
                                           Problem.message())
                 : llvm::Error::success();
}

} // namespace clang::unrecurse::tool

int main(int Count, const char **Arguments) {
  using namespace clang::unrecurse::tool;
  llvm::InitLLVM Started(Count, Arguments);
  llvm::setBugReportMsg(
      "unrecurse crashed; please report this with the file that it ran on.\n");
  llvm::Expected<CommandLine> Line =
      parseCommandLine(llvm::ArrayRef(Arguments, Count));
  llvm::Expected<ExitCode> Code = Line ? run(*Line) : Line.takeError();
  ExitCode Final = Code ? *Code : ExitCode::Trouble;
  if (!succeeds(joinErrors(Code.takeError(), flushOutput())))
    Final = ExitCode::Trouble;
  // A crashed job may have left state on which LLVM's shutdown would fail.
  std::_Exit(static_cast<int>(Final));
}
