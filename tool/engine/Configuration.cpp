#include "tool/engine/Configuration.h"
#include "clang-tidy/ClangTidyOptions.h"
#include "clang-tidy/GlobList.h"
#include "tool/engine/Forms.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SourceMgr.h"

namespace clang::unrecurse::tool {

static bool matches(StringRef Pattern, StringRef Text) {
  return !Pattern.empty() && llvm::Regex(Pattern).match(Text);
}

bool Configuration::covers(StringRef File) const {
  return File == MainFile ||
         (matches(HeaderFilter, File) && !matches(ExcludedHeaders, File));
}

bool Configuration::concerns(const Finding &Found) const {
  auto IsCovered = [&](const Member &M) { return covers(M.Where.File); };
  auto IsNamed = [&](const Member &M) {
    return matches(Function, M.Name) || matches(Function, M.QualifiedName);
  };
  return llvm::any_of(Found.Members, IsCovered) &&
         (Function.empty() || llvm::any_of(Found.Members, IsNamed));
}

void Configuration::confine(Proposal &P) const {
  for (const std::string &File : filesEditedBy(P))
    if (!covers(File))
      return withhold(P,
                      "the rewrite would edit " + displayPath(File) +
                          ", which the header filter leaves out",
                      "widen the header filter");
}

/// Whether the glob that decides about \p Check is a minus and its exact name.
static bool excludesByName(StringRef Globs, StringRef Check) {
  tidy::GlobList List(Globs);
  for (const auto &Glob : llvm::reverse(List.getItems()))
    if (Glob.Regex.match(Check))
      return !Glob.IsPositive && Glob.Text == Check;
  return false;
}

void Configuration::chooseCheck(Proposal &P) const {
  P.KeepsFormerCheck = false;
  std::string Own = checkOf(P);
  std::string Former = formerCheckOf(P);
  if (Former == Own || DisabledChecks.contains(Former) ||
      excludesByName(Checks, Own))
    return;
  tidy::GlobList AsErrors(Errors);
  P.KeepsFormerCheck = DisabledChecks.contains(Own) ||
                       (AsErrors.contains(Former) && !AsErrors.contains(Own) &&
                        !excludesByName(Errors, Own));
}

std::vector<std::string> keysOf(const OptionEntry &Option) {
  std::vector<std::string> Keys = allChecks();
  Keys.insert(Keys.begin(), "unrecurse");
  for (std::string &Key : Keys)
    Key += "." + Option.Key.str();
  return Keys;
}

/// The folder of the nearest .clang-tidy that names \p Key, which clang-tidy
/// does not keep. The working directory if the key came from elsewhere.
static StringRef folderDefining(StringRef Key, StringRef File) {
  namespace path = llvm::sys::path;
  for (StringRef Folder = path::parent_path(File); !Folder.empty();
       Folder = path::parent_path(Folder))
    if (auto Text = llvm::MemoryBuffer::getFile(Folder + "/.clang-tidy");
        Text && (*Text)->getBuffer().contains(Key))
      return Folder;
  return ".";
}

std::optional<std::string> keyInForce(const OptionEntry &Option,
                                      const tidy::ClangTidyOptions &Tidy) {
  const tidy::ClangTidyOptions::OptionMap &Given = Tidy.CheckOptions;
  std::optional<std::string> Best;
  for (const std::string &Key : keysOf(Option))
    if (Given.contains(Key) &&
        (!Best || Given.at(Key).Priority > Given.at(*Best).Priority))
      Best = Key;
  return Best;
}

static llvm::Error checkKeys(const tidy::ClangTidyOptions &Tidy) {
  SmallVector<StringRef> Known;
  for (const OptionEntry &Option : allOptions())
    Known.push_back(Option.Key);
  for (StringRef Key : Tidy.CheckOptions.keys())
    if ((Key.starts_with("unrecurse.") || Key.starts_with("unrecurse-")) &&
        !llvm::is_contained(Known, Key.rsplit('.').second))
      return llvm::createStringError(
          "the option " + Key + " is not one of: " + llvm::join(Known, ", "));
  return llvm::Error::success();
}

Expected<Configuration> configure(StringRef MainFile,
                                  const tidy::ClangTidyOptions &Tidy) {
  Configuration Config;
  Config.MainFile = MainFile;
  Config.HeaderFilter = Tidy.HeaderFilterRegex.value_or(".*");
  Config.ExcludedHeaders = Tidy.ExcludeHeaderFilterRegex.value_or("");
  if (llvm::Error Problem = checkKeys(Tidy))
    return Problem;
  for (StringRef Filter : {Config.HeaderFilter, Config.ExcludedHeaders})
    if (llvm::Error Problem = checkRegex(Filter))
      return Problem;
  for (const OptionEntry &Option : allOptions())
    if (std::optional<std::string> Key = keyInForce(Option, Tidy))
      if (llvm::Error Problem =
              Option.Set(Config, Tidy.CheckOptions.at(*Key).Value,
                         folderDefining(*Key, MainFile)))
        return llvm::createStringError("the option " + *Key + ": " +
                                       toString(std::move(Problem)));
  Config.Checks = Tidy.Checks.value_or("");
  Config.Errors = Tidy.WarningsAsErrors.value_or("");
  // A list of checks that does not mention unrecurse does not disable it.
  if (StringRef(Config.Checks).contains("unrecurse")) {
    tidy::GlobList Enabled(Config.Checks);
    for (const std::string &Check : allChecks())
      if (!Enabled.contains(Check))
        Config.DisabledChecks.insert(Check);
  }
  return Config;
}

/// clang-tidy silently ignores a file that it cannot parse, and so its filters.
static llvm::Error checkSyntaxAbove(StringRef File) {
  namespace path = llvm::sys::path;
  for (StringRef Folder = path::parent_path(File); !Folder.empty();
       Folder = path::parent_path(Folder)) {
    auto Text = llvm::MemoryBuffer::getFile(Folder + "/.clang-tidy");
    if (!Text || (*Text)->getBuffer().empty())
      continue;
    std::string Problem;
    auto Parsed = tidy::parseConfigurationWithDiags(
        **Text,
        [&](const llvm::SMDiagnostic &Each) { Problem = Each.getMessage(); });
    if (!Parsed)
      return llvm::createStringError(
          "cannot parse " + displayPath((*Text)->getBufferIdentifier()) + ": " +
          Problem);
    if (!Parsed->InheritParentConfig.value_or(false))
      break;
  }
  return llvm::Error::success();
}

Expected<Configuration> readConfiguration(StringRef MainFile) {
  if (llvm::Error Problem = checkSyntaxAbove(MainFile))
    return Problem;
  tidy::ClangTidyOptions Defaults;
  Defaults.Checks = "*";
  tidy::FileOptionsProvider Provider({}, Defaults, {},
                                     llvm::vfs::getRealFileSystem());
  tidy::ClangTidyOptions Tidy = Provider.getOptions(MainFile);
  // An empty filter was long clang-tidy's default, so it counts as unset.
  if (Tidy.HeaderFilterRegex == "")
    Tidy.HeaderFilterRegex.reset();
  return configure(MainFile, Tidy);
}

} // namespace clang::unrecurse::tool
