#include "rewriters/result/Prelude.h"
#include "tool/cli/Run.h"
#include "llvm/Support/InitLLVM.h"

using namespace clang::unrecurse::tool;

static llvm::Expected<ExitCode>
runWith(llvm::ArrayRef<const char *> Arguments) {
  llvm::Expected<CommandLine> Line = parseCommandLine(Arguments);
  if (!Line)
    return Line.takeError();
  if (!Line->PrintSupportHeader)
    return run(*Line);
  llvm::outs() << clang::unrecurse::supportHeader();
  return ExitCode::NoRecursion;
}

/// Output that did not arrive must not pass for a result.
static llvm::Error flushOutput() {
  llvm::outs().flush();
  std::error_code Problem = llvm::outs().error();
  llvm::outs().clear_error();
  return Problem ? llvm::createStringError("cannot write the output: " +
                                           Problem.message())
                 : llvm::Error::success();
}

int main(int Count, const char **Arguments) {
  llvm::InitLLVM Started(Count, Arguments);
  llvm::setBugReportMsg(
      "unrecurse crashed; please report this with the file that it ran on.\n");
  llvm::Expected<ExitCode> Code = runWith(llvm::ArrayRef(Arguments, Count));
  ExitCode Final = Code ? *Code : ExitCode::Trouble;
  if (llvm::Error Problem = joinErrors(Code.takeError(), flushOutput())) {
    printError(toString(std::move(Problem)));
    Final = ExitCode::Trouble;
  }
  // LLVM's shutdown could trip over what a crashed job has left behind.
  std::_Exit(static_cast<int>(Final));
}
