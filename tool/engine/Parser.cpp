#include "tool/engine/Parser.h"
#include "rewriters/result/Positions.h"
#include "clang/AST/ASTConsumer.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Lex/PreprocessorOptions.h"

namespace clang::unrecurse::tool {

namespace {

class ErrorCollector : public TextDiagnosticPrinter {
public:
  ErrorCollector(ParseResult &Result, raw_ostream &Log,
                 DiagnosticOptions &Options)
      : TextDiagnosticPrinter(Log, Options), Result(Result) {}

  void HandleDiagnostic(DiagnosticsEngine::Level Level,
                        const Diagnostic &Info) override {
    if (Level != DiagnosticsEngine::Note) {
      InError = Level >= DiagnosticsEngine::Error;
      if (InError)
        Result.Errors.push_back(describe(Info));
    }
    if (!InError)
      return;
    CompileError &Error = Result.Errors.back();
    if (Info.getLocation().isValid())
      Error.Positions.push_back(
          positionOf(Info.getLocation(), Info.getSourceManager()));
    if (!Error.Promoted && Result.Log.size() < LongestLog)
      TextDiagnosticPrinter::HandleDiagnostic(Level, Info);
  }

private:
  static constexpr size_t LongestLog = 8192;

  static CompileError describe(const Diagnostic &Info) {
    const DiagnosticIDs &IDs = *Info.getDiags()->getDiagnosticIDs();
    unsigned ID = Info.getID();
    SmallString<128> Message;
    Info.FormatDiagnostic(Message);
    return {.Message = Message.str().str(),
            .Promoted = IDs.isWarningOrExtension(ID) &&
                        !IDs.isDefaultMappingAsError(ID),
            .Syntactic =
                ID >= diag::DIAG_START_LEX && ID < diag::DIAG_START_AST};
  }

  ParseResult &Result;
  bool InError = false;
};

class VisitingAction : public ASTFrontendAction {
public:
  VisitingAction(const ParseResult &Result, Parser::Visitor Visit,
                 Parser::Starter Start)
      : Result(Result), Visit(Visit), Start(Start) {}

private:
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &,
                                                 StringRef) override {
    return std::make_unique<ASTConsumer>();
  }

  void ExecuteAction() override {
    CompilerInstance &Compiler = getCompilerInstance();
    if (Start)
      Start(Compiler.getPreprocessor());
    ASTFrontendAction::ExecuteAction();
    if (Visit && !Result.firstError())
      Visit(Compiler.getASTContext(), Compiler.getPreprocessor());
  }

  const ParseResult &Result;
  Parser::Visitor Visit;
  Parser::Starter Start;
};

class PreprocessingAction : public PreprocessOnlyAction {
public:
  explicit PreprocessingAction(Parser::Starter Start) : Start(Start) {}

private:
  void ExecuteAction() override {
    Start(getCompilerInstance().getPreprocessor());
    PreprocessOnlyAction::ExecuteAction();
  }

  Parser::Starter Start;
};

class FileCallbacks : public PPCallbacks {
public:
  FileCallbacks(const SourceManager &SM, FileWatcher Entered)
      : SM(SM), Entered(std::move(Entered)) {}

  void LexedFileChanged(FileID File, LexedFileChangeReason Reason,
                        SrcMgr::CharacteristicKind Kind, FileID,
                        SourceLocation) override {
    if (Reason == LexedFileChangeReason::EnterFile &&
        SM.getFileEntryRefForID(File))
      Entered(pathOf(File, SM), SM.getBufferData(File), SrcMgr::isSystem(Kind));
  }

private:
  const SourceManager &SM;
  FileWatcher Entered;
};

} // namespace

const CompileError *ParseResult::firstError() const {
  auto Found =
      llvm::find_if(Errors, [](const CompileError &E) { return !E.Promoted; });
  return Found == Errors.end() ? nullptr : &*Found;
}

/// \p Flags without the options that write a file or stop at an early error.
static std::shared_ptr<CompilerInvocation>
forParsingOnly(const CompilerInvocation &Flags) {
  auto Quiet = std::make_shared<CompilerInvocation>(Flags);
  Quiet->getFrontendOpts().DisableFree = false;
  Quiet->getFrontendOpts().StatsFile.clear();
  Quiet->getFrontendOpts().Plugins.clear();
  Quiet->getFrontendOpts().AddPluginActions.clear();
  Quiet->getDependencyOutputOpts() = {};
  DiagnosticOptions &Diagnostics = Quiet->getDiagnosticOpts();
  Diagnostics.DiagnosticLogFile.clear();
  Diagnostics.DiagnosticSerializationFile.clear();
  Diagnostics.VerifyDiagnostics = false;
  Diagnostics.ErrorLimit = 0;
  llvm::erase(Diagnostics.Warnings, "fatal-errors");
  // CMake names the header beside its precompiled form, which may be stale,
  // missing, or made from text that is about to be edited.
  PreprocessorOptions &Preprocessing = Quiet->getPreprocessorOpts();
  if (!Preprocessing.Includes.empty())
    Preprocessing.ImplicitPCHInclude.clear();
  return Quiet;
}

Parser::Parser(const CompilerInvocation &Flags,
               IntrusiveRefCntPtr<llvm::vfs::FileSystem> Disk)
    : Flags(forParsingOnly(Flags)), Disk(std::move(Disk)) {}

Parser Parser::like(Preprocessor &PP) {
  // Every front end makes the compiler instance its module loader.
  auto &Compiler = static_cast<CompilerInstance &>(PP.getModuleLoader());
  return {Compiler.getInvocation(),
          PP.getFileManager().getVirtualFileSystemPtr()};
}

/// A file that exists is remapped, which reaches it under all its names. Any
/// other has to be added to the file system for an #include to find it.
static IntrusiveRefCntPtr<llvm::vfs::FileSystem>
replaceFiles(const FileTexts &Replaced,
             IntrusiveRefCntPtr<llvm::vfs::FileSystem> Disk,
             PreprocessorOptions &Options) {
  auto Both = llvm::makeIntrusiveRefCnt<llvm::vfs::OverlayFileSystem>(Disk);
  for (const auto &[File, Text] : Replaced) {
    auto Buffer = llvm::MemoryBuffer::getMemBuffer(Text, File);
    if (Disk->exists(File)) {
      Options.addRemappedFile(File, Buffer.release());
      continue;
    }
    auto Added = llvm::makeIntrusiveRefCnt<llvm::vfs::InMemoryFileSystem>();
    Added->addFile(File, 0, std::move(Buffer));
    Both->pushOverlay(Added);
  }
  return Both;
}

void Parser::execute(FrontendAction &Action, const FileTexts &Replaced,
                     ParseResult &Result) const {
  llvm::raw_string_ostream Log(Result.Log);
  DiagnosticOptions LogOptions;
  ErrorCollector Collector(Result, Log, LogOptions);
  CompilerInstance Compiler(std::make_shared<CompilerInvocation>(*Flags));
  Compiler.setVerboseOutputStream(std::make_unique<llvm::raw_null_ostream>());
  Compiler.createVirtualFileSystem(
      replaceFiles(Replaced, Disk, Compiler.getPreprocessorOpts()), &Collector);
  Compiler.createDiagnostics(&Collector, /*ShouldOwnClient=*/false);
  Compiler.ExecuteAction(Action);
}

ParseResult Parser::parse(const FileTexts &Replaced, Visitor Visit,
                          Starter Start) const {
  ParseResult Result;
  VisitingAction Action(Result, Visit, Start);
  execute(Action, Replaced, Result);
  return Result;
}

void Parser::preprocess(Starter Start) const {
  ParseResult Ignored;
  PreprocessingAction Action(Start);
  execute(Action, {}, Ignored);
}

void watchFiles(Preprocessor &PP, FileWatcher Entered) {
  PP.addPPCallbacks(std::make_unique<FileCallbacks>(PP.getSourceManager(),
                                                    std::move(Entered)));
}

} // namespace clang::unrecurse::tool
