#include "rewriters/Prelude.h"
#include "tool/cli/CommandLine.h"
#include "tool/engine/Draft.h"
#include "tool/engine/Patch.h"
#include "tool/engine/Restyle.h"
#include "tool/project/Project.h"
#include "tool/project/Writing.h"
#include "tool/reports/Diff.h"
#include "tool/reports/Text.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/WithColor.h"

using namespace clang;
using namespace clang::unrecurse;
using namespace clang::unrecurse::tool;
using llvm::errs;
using llvm::outs;

enum ExitCode { NoRecursion, RecursionLeft, Trouble };

static void printError(const Twine &Message) {
  llvm::WithColor::error(errs(), "unrecurse") << Message << '\n';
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
    if (llvm::Error Problem = checkSupportHeader(Config->Wanted.SupportHeader))
      return Problem;
    Units.emplace_back(std::move(Compile), std::move(*Config));
  }
  return Units;
}

static llvm::Error writeFixes(Project &Whole) {
  std::vector<const Proposal *> Fixes = fixesIn(ArrayRef(Whole.Proposals));
  Draft Edited(Whole.Files);
  Edited.apply(editsOf(Fixes, Whole.Files));
  FileTexts Texts = Edited.texts();
  for (const auto &[Path, Before] : outdatedSupportHeaders(Fixes))
    Texts[Path] = supportHeader();
  if (llvm::Error Problem = writeFiles(Texts))
    return Problem;
  for (Proposal &P : Whole.Proposals)
    P.Written = P.Rewrite.has_value();
  return llvm::Error::success();
}

/// False if anything went wrong. Of files named one by one, none is written
/// then; in a whole project the sound ones go on.
static bool fix(Project &Whole, const CommandLine &Line, bool AllAnalysed) {
  std::vector<std::string> Obstacles =
      withholdUnwritable(Whole.Proposals, Whole.Files);
  llvm::for_each(Obstacles, printError);
  bool Sound = AllAnalysed && Obstacles.empty();
  if (!Sound && !Line.Source.Files.empty()) {
    errs() << "unrecurse: note: no file was changed\n";
    return false;
  }
  if (llvm::Error Problem = writeFixes(Whole)) {
    printError(toString(std::move(Problem)));
    return false;
  }
  return Sound;
}

static Expected<ExitCode> run(ArrayRef<const char *> Arguments) {
  Expected<CommandLine> Line = parseCommandLine(Arguments);
  if (!Line)
    return Line.takeError();
  Expected<std::vector<TranslationUnit>> Units = unitsFor(*Line);
  if (!Units)
    return Units.takeError();
  Project Whole(std::move(*Units), Line->Threads);
  Whole.examine([](const Finding &) { return true; });
  for (const std::string &Problem :
       restyle(fixesIn(MutableArrayRef(Whole.Proposals)), Whole.Files))
    llvm::WithColor::warning(errs(), "unrecurse") << Problem << '\n';
  if (Line->Recheck)
    Whole.recheckFixes();
  Whole.dropSilenced();

  size_t Failed =
      llvm::count_if(Whole.units(), std::mem_fn(&TranslationUnit::failed));
  for (const TranslationUnit &Unit : Whole.units())
    errs() << Unit.Failure;
  bool Sound = Line->Fix ? fix(Whole, *Line, Failed == 0) : Failed == 0;
  if (Failed == Whole.units().size())
    return Trouble;
  raw_ostream &ForPeople = Line->Diff ? errs() : outs();
  printDiagnostics(Whole.Proposals, ForPeople);
  if (Line->Diff)
    printDiff(fixesIn(ArrayRef(Whole.Proposals)), Whole.Files, outs(), errs());
  outs().flush();
  printSummary(Whole.Proposals, Whole.units().size(), Failed, ForPeople);
  if (!Sound)
    return Trouble;
  return llvm::all_of(Whole.Proposals, std::mem_fn(&Proposal::Written))
             ? NoRecursion
             : RecursionLeft;
}

int main(int Count, const char **Arguments) {
  llvm::InitLLVM Started(Count, Arguments);
  llvm::setBugReportMsg(
      "unrecurse crashed; please report this with the file that it ran on.\n");
  Expected<ExitCode> Code = run(ArrayRef(Arguments, Count));
  if (Code)
    return *Code;
  printError(toString(Code.takeError()));
  return Trouble;
}
