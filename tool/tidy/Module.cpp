// The clang-tidy module: a check for each form, and one for what has no fix.
#include "clang-tidy/ClangTidyCheck.h"
#include "clang-tidy/ClangTidyModule.h"
#include "tool/engine/Configuration.h"
#include "tool/engine/Forms.h"
#include "tool/tidy/TidyRun.h"

namespace clang::unrecurse::tool {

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
