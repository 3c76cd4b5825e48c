// Runs Clang's driver on a compile command, to get the options for parsing.
#include "tool/Build.h"
#include "tool/project/Commands.h"
#include "clang/Basic/DiagnosticDriver.h"
#include "clang/Driver/CreateInvocationFromArgs.h"
#include "clang/Frontend/CompilerInvocation.h"
#include "clang/Tooling/ArgumentsAdjusters.h"
#include "llvm/Support/CommandLine.h"

namespace clang::unrecurse::tool {

using llvm::createStringError;

namespace {

class DriverErrors : public DiagnosticConsumer {
public:
  void HandleDiagnostic(DiagnosticsEngine::Level Level,
                        const Diagnostic &Info) override {
    static constexpr unsigned ForOtherCompilers[] = {
        diag::err_drv_unknown_argument,
        diag::err_drv_unknown_argument_with_suggestion,
        diag::err_drv_unsupported_opt,
        diag::err_drv_unsupported_opt_with_suggestion,
        diag::err_drv_unsupported_opt_for_target,
        diag::err_drv_unsupported_option_argument,
        diag::err_drv_clang_unsupported};
    if (Level >= DiagnosticsEngine::Error && First.empty() &&
        !llvm::is_contained(ForOtherCompilers, Info.getID()) &&
        !Info.getDiags()->getDiagnosticIDs()->isWarningOrExtension(
            Info.getID()))
      Info.FormatDiagnostic(First);
  }

  SmallString<128> First;
};

} // namespace

static std::vector<std::string> forParsing(const Command &Compile) {
  std::vector<std::string> Arguments = Compile.Arguments;
  for (const tooling::ArgumentsAdjuster &Adjust :
       {tooling::getClangStripOutputAdjuster(),
        tooling::getClangStripDependencyFileAdjuster(),
        tooling::getClangSyntaxOnlyAdjuster()})
    Arguments = Adjust(Arguments, Compile.File);
  // In front, so that the user's own flags win.
  Arguments.insert(
      Arguments.begin() + 1,
      {"-resource-dir=" UNRECURSE_RESOURCE_DIR, "-Wno-unknown-warning-option"});
  return Arguments;
}

Expected<Parser> parserFor(const Command &Compile) {
  IntrusiveRefCntPtr<llvm::vfs::FileSystem> Disk =
      llvm::vfs::createPhysicalFileSystem();
  if (std::error_code Problem =
          Disk->setCurrentWorkingDirectory(Compile.Directory))
    return createStringError("cannot enter " + Compile.Directory + ": " +
                             Problem.message());
  if (llvm::Error Problem = checkReadable(Compile.File))
    return Problem;
  if (Compile.Arguments.empty())
    return createStringError("its compile command is empty");
  std::vector<std::string> Arguments = forParsing(Compile);
  auto Pointers = llvm::to_vector(
      llvm::map_range(Arguments, std::mem_fn(&std::string::c_str)));
  llvm::BumpPtrAllocator Expanded;
  if (llvm::Error Problem =
          llvm::cl::ExpansionContext(Expanded, llvm::cl::TokenizeGNUCommandLine,
                                     Disk.get())
              .expandResponseFiles(Pointers))
    return Problem;
  DiagnosticOptions Options;
  DriverErrors Errors;
  auto Diags = llvm::makeIntrusiveRefCnt<DiagnosticsEngine>(
      DiagnosticIDs::create(), Options, &Errors, /*ShouldOwnClient=*/false);
  std::unique_ptr<CompilerInvocation> Flags = createInvocation(
      Pointers, {.Diags = Diags, .VFS = Disk, .RecoverOnError = true});
  if (!Flags || !Errors.First.empty())
    return createStringError("its compile flags are wrong: " + Errors.First);
  return Parser(*Flags, Disk);
}

} // namespace clang::unrecurse::tool
