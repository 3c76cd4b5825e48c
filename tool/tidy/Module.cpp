// The clang-tidy module. It has a check for each form, and one for recursion
// without a fix.
#include "clang-tidy/ClangTidyCheck.h"
#include "clang-tidy/ClangTidyDiagnosticConsumer.h"
#include "clang-tidy/ClangTidyModule.h"
#include "rewriters/Analyze.h"
#include "rewriters/result/Positions.h"
#include "tool/engine/Configuration.h"
#include "tool/engine/Forms.h"
#include "tool/engine/Messages.h"
#include "tool/engine/NoLint.h"
#include "tool/engine/Patch.h"
#include "tool/engine/Stages.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/thread.h"

namespace clang::unrecurse::tool {

namespace {
/// Runs the engine on the translation unit that clang-tidy is parsing.
class TidyRun {
public:
  /// Must be constructed before \p PP reads the first token.
  TidyRun(tidy::ClangTidyContext &Context, Preprocessor &PP);
  TidyRun(const TidyRun &) = delete;

  void report(ASTContext &Ctx);

private:
  Expected<Configuration> configuration() const;
  std::vector<Proposal> checkedProposals(ASTContext &Ctx,
                                         const Configuration &Config);
  bool passesFilters(const Proposal &P) const;
  void emit(const Proposal &P, ArrayRef<Edit> Edits);

  tidy::ClangTidyContext &Context;
  Preprocessor &PP;
  Sources Files;
};
} // namespace

/// clang-tidy does not tell its checks where their fixes go.
static bool isExporting() {
  const llvm::cl::Option *Export =
      llvm::cl::getRegisteredOptions().lookup("export-fixes");
  return Export && Export->getNumOccurrences() > 0;
}

TidyRun::TidyRun(tidy::ClangTidyContext &Context, Preprocessor &PP)
    : Context(Context), PP(PP) {
  watchFiles(PP, [this](StringRef File, StringRef Text, bool IsSystem) {
    if (!IsSystem)
      Files.remember(File, Text);
  });
}

Expected<Configuration> TidyRun::configuration() const {
  const SourceManager &SM = PP.getSourceManager();
  Expected<Configuration> Config =
      configure(pathOf(SM.getMainFileID(), SM), Context.getOptions());
  if (Config && !Config->Wanted.SupportHeader.empty() &&
      !isCurrentSupportHeader(Config->Wanted.SupportHeader))
    return llvm::createStringError(
        "clang-tidy cannot write " + displayPath(Config->Wanted.SupportHeader) +
        ", which is missing or out of date; put the output of 'unrecurse "
        "--print-support-header' there");
  return Config;
}

/// clang-tidy drops a diagnostic that fails its filters, together with its fix.
/// Such a fix must not be the one that carries the prelude.
bool TidyRun::passesFilters(const Proposal &P) const {
  const std::vector<tidy::FileFilter> &Filters =
      Context.getGlobalOptions().LineFilter;
  auto Passes = [&](const Position &Where) {
    auto Holds = [&](const tidy::FileFilter::LineRange &Lines) {
      return Lines.first <= Where.Line && Where.Line <= Lines.second;
    };
    return llvm::any_of(Filters, [&](const tidy::FileFilter &Filter) {
      return Where.File.ends_with(Filter.Name) &&
             (Filter.LineRanges.empty() ||
              llvm::any_of(Filter.LineRanges, Holds));
    });
  };
  return Context.isCheckEnabled(checkOf(P)) &&
         (Filters.empty() || Passes(P.Members.front().Where) ||
          llvm::any_of(callNotesOf(P),
                       [&](const Remark &Note) { return Passes(Note.Where); }));
}

std::vector<Proposal> TidyRun::checkedProposals(ASTContext &Ctx,
                                                const Configuration &Config) {
  std::vector<Finding> Findings =
      analyze(Ctx, PP, Config.Wanted, [&](const Finding &Found) {
        return Config.concerns(Found) ? Interest::Rewrite : Interest::Skip;
      });
  Parser Unit = Parser::like(PP);
  NoLintComments Comments(Files);
  std::vector<Proposal> All = propose(
      std::move(Findings), Config.Wanted, Unit, Files, [&](Proposal &P) {
        Config.confine(P);
        Config.chooseCheck(P);
        P.Suppressed = !passesFilters(P) || Comments.suppresses(P);
      });
  llvm::erase_if(All, std::mem_fn(&Proposal::Suppressed));
  for (const std::string &Problem : restyle(fixesIn(All), Files))
    Context.configurationDiag("%0") << Problem;
  if (isExporting())
    withholdUnexportable(All, Files);
  for (const Fault &Each : recheck(fixesIn(std::as_const(All)), Unit, Files))
    withholdAsFault(All[Each.Culprit - All.data()], Each.Symptom);
  return All;
}

void TidyRun::emit(const Proposal &P, ArrayRef<Edit> Edits) {
  const SourceManager &SM = PP.getSourceManager();
  auto At = [&](StringRef File, unsigned Offset) {
    OptionalFileEntryRef Entry = PP.getFileManager().getOptionalFileRef(File);
    return Entry ? SM.getComposedLoc(SM.translateFile(*Entry), Offset)
                 : SourceLocation();
  };
  std::vector<FixItHint> Hints;
  for (const Edit &E : Edits)
    Hints.push_back(FixItHint::CreateReplacement(
        CharSourceRange::getCharRange(At(E.File, E.Offset),
                                      At(E.File, endOf(E))),
        E.Text));
  std::string Check = checkOf(P);
  const Position &Start = P.Members.front().Where;
  Context.diag(Check, At(Start.File, Start.Offset), "%0")
      << headlineOf(P) << Hints;
  for (const Remark &Note : notesOf(P))
    Context.diag(Check, At(Note.Where.File, Note.Where.Offset), "%0",
                 DiagnosticIDs::Note)
        << Note.Text;
}

void TidyRun::report(ASTContext &Ctx) {
  Expected<Configuration> Config = configuration();
  if (!Config) {
    Context.configurationDiag("unrecurse: %0", DiagnosticIDs::Error)
        << toString(Config.takeError());
    return;
  }
  std::vector<Proposal> All;
  llvm::thread(std::optional(AnalysisStackSize), [&] {
    All = checkedProposals(Ctx, *Config);
  }).join();
  // Whole bodies, untrimmed: clang-tidy then drops what other checks would
  // change inside them, instead of mixing the two.
  std::map<const Proposal *, std::vector<Edit>> Edits =
      exportableEdits(fixesIn(All), Files, /*Trim=*/false);
  for (const Proposal &P : All)
    emit(P, P.Rewrite && Context.areDiagsSelfContained() ? editsOf({&P}, Files)
                                                         : Edits[&P]);
}

namespace {

/// A group's form is known only after the analysis, so the first check that is
/// enabled does the work once and reports under the names of all.
class RecursionCheck : public tidy::ClangTidyCheck {
public:
  RecursionCheck(StringRef Name, tidy::ClangTidyContext *Context)
      : ClangTidyCheck(Name, Context), Context(*Context) {
    // This is how --verify-config learns the keys.
    if (llvm::StringSet<> *Known = Context->getOptionsCollector())
      for (const OptionEntry &Option : allOptions())
        Known->insert_range(keysOf(Option));
  }

  /// --dump-config shows only keys that begin with the name of a check.
  void storeOptions(tidy::ClangTidyOptions::OptionMap &Stored) override {
    for (const OptionEntry &Option : allOptions())
      if (std::optional<std::string> Key =
              keyInForce(Option, Context.getOptions()))
        Options.store(Stored, Option.Key,
                      Context.getOptions().CheckOptions.at(*Key).Value);
  }

  void registerPPCallbacks(const SourceManager &, Preprocessor *PP,
                           Preprocessor *) override {
    if (isFirstEnabled())
      Run.emplace(Context, *PP);
  }

  void registerMatchers(ast_matchers::MatchFinder *Finder) override {
    if (isFirstEnabled())
      Finder->addMatcher(ast_matchers::translationUnitDecl(), this);
  }

  void check(const ast_matchers::MatchFinder::MatchResult &Result) override {
    if (Run && !Result.Context->getDiagnostics().hasUncompilableErrorOccurred())
      Run->report(*Result.Context);
  }

private:
  bool isFirstEnabled() const {
    for (const std::string &Check : allChecks())
      if (Context.isCheckEnabled(Check))
        return Check == getID();
    return false;
  }

  tidy::ClangTidyContext &Context;
  std::optional<TidyRun> Run;
};

class Module : public tidy::ClangTidyModule {
public:
  void addCheckFactories(tidy::ClangTidyCheckFactories &Factories) override {
    for (const std::string &Check : allChecks())
      Factories.registerCheck<RecursionCheck>(Check);
  }
};

} // namespace

static const tidy::ClangTidyModuleRegistry::Add<Module>
    Registration("unrecurse-module",
                 "Finds recursion and rewrites it as loops.");

} // namespace clang::unrecurse::tool
