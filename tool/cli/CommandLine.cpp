#include "tool/cli/CommandLine.h"
#include "tool/Build.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Threading.h"
#include <deque>

namespace clang::unrecurse::tool {

namespace cl = llvm::cl;
using llvm::createStringError;

static constexpr char Overview[] =
    R"(finds recursion in C++ and C, and rewrites it as loops

  Exits with 0 if no recursion is left, 1 if some is, and 2 on an error.
)";

namespace {

struct Flags {
  cl::OptionCategory Ours{"unrecurse options"};
  cl::list<std::string> Files{
      cl::Positional, cl::desc("FILE... [-- COMPILE FLAGS]"), cl::cat(Ours)};
  cl::opt<std::string> BuildPath{
      "p", cl::value_desc("build-dir"), cl::cat(Ours),
      cl::desc("Take compile commands from this folder; with no FILE,\nrun on "
               "all of them")};
  cl::opt<bool> Fix{"fix", cl::desc("Rewrite the files in place"),
                    cl::cat(Ours)};
  cl::opt<bool> Diff{"diff", cl::desc("Print the rewrites as a patch"),
                     cl::cat(Ours)};
  cl::opt<std::string> HeaderFilter{
      "header-filter", cl::value_desc("regex"), cl::cat(Ours),
      cl::desc("Only headers whose path matches (default: all but\nsystem "
               "headers)")};
  cl::opt<unsigned> Threads{
      "j", cl::Prefix, cl::value_desc("n"), cl::cat(Ours),
      cl::desc("Work on this many files at once (default: all cores)")};
  cl::opt<std::string> Format{
      "format", cl::value_desc("name"), cl::init("text"), cl::cat(Ours),
      cl::desc("Report as text, sarif, rdjson, gitlab or json")};
  cl::opt<std::string> ExportPath{
      "export-fixes", cl::value_desc("file"), cl::cat(Ours),
      cl::desc("Write the rewrites as YAML for\nclang-apply-replacements")};
  cl::opt<std::string> ChangedSince{
      "changed-since", cl::value_desc("ref"), cl::cat(Ours),
      cl::desc(
          "Only groups that were touched or created since this\ngit revision")};
  cl::opt<std::string> Shard{
      "shard", cl::value_desc("i/n"), cl::init("1/1"), cl::cat(Ours),
      cl::desc("Only the i-th of n parts of the files, from 1")};
  cl::opt<bool> PrintSupportHeader{
      "print-support-header", cl::cat(Ours),
      cl::desc("Print the support header and exit")};
  cl::opt<bool> DumpPlans{
      "dump-plan", cl::cat(Ours),
      cl::desc("Print each rewritten function's plan after each pass")};
  cl::opt<bool> NoRecheck{"no-recheck", cl::Hidden, cl::cat(Ours),
                          cl::desc("Offer fixes without parsing their result")};
  /// In the order of allOptions().
  std::deque<cl::list<std::string>> Shared;

  Flags() {
    for (const OptionEntry &Option : allOptions())
      Shared.emplace_back(
          Option.Flag, cl::desc(Option.Help),
          cl::value_desc(Option.ValueName.empty() ? "bool" : Option.ValueName),
          cl::cat(Ours),
          Option.ValueName.empty() ? cl::ValueOptional : cl::ValueRequired);
  }
};

} // namespace

llvm::Error CommandLine::override(Configuration &Config) const {
  for (const auto &[Option, Value] : Given)
    if (llvm::Error Problem = Option->Set(Config, Value, "."))
      return createStringError("--" + Option->Flag + ": " +
                               toString(std::move(Problem)));
  if (!HeaderFilter)
    return llvm::Error::success();
  Config.HeaderFilter = *HeaderFilter;
  Config.ExcludedHeaders.clear();
  return checkRegex(*HeaderFilter);
}

bool CommandLine::hasFilter() const {
  return HeaderFilter || ChangedSince ||
         llvm::any_of(Given, [](const auto &Each) {
           return Each.first->Flag == "function";
         });
}

static CommandLine collect(const Flags &Parsed) {
  CommandLine Line;
  Line.Source.Files = {Parsed.Files.begin(), Parsed.Files.end()};
  Line.Source.BuildPath = Parsed.BuildPath;
  Line.Fix = Parsed.Fix;
  Line.Diff = Parsed.Diff;
  Line.PrintSupportHeader = Parsed.PrintSupportHeader;
  Line.DumpPlans = Parsed.DumpPlans;
  Line.ExportPath = Parsed.ExportPath;
  if (Parsed.ChangedSince.getNumOccurrences())
    Line.ChangedSince = Parsed.ChangedSince;
  Line.Recheck = !Parsed.NoRecheck;
  Line.Threads =
      llvm::hardware_concurrency(Parsed.Threads).compute_thread_count();
  if (Parsed.HeaderFilter.getNumOccurrences())
    Line.HeaderFilter = Parsed.HeaderFilter;
  for (auto [Option, Values] : llvm::zip_equal(allOptions(), Parsed.Shared)) {
    if (Values.empty())
      continue;
    // Repeated list options accumulate. For other options, the last value wins.
    std::string Value = Option.ValueName.contains(',')
                            ? llvm::join(Values, ",")
                            : Values[Values.size() - 1];
    Line.Given.emplace_back(
        &Option, Value.empty() && Option.ValueName.empty() ? "true" : Value);
  }
  return Line;
}

static llvm::Error readFormat(StringRef Name, CommandLine &Line) {
  std::string Known = "text";
  for (const ReportFormat &Format : ReportFormats) {
    Known += ", " + Format.Name.str();
    if (Format.Name == Name)
      Line.Format = &Format;
  }
  if (Line.Format || Name == "text")
    return llvm::Error::success();
  return createStringError("--format: '" + Name + "' is not one of: " + Known);
}

static llvm::Error readShard(StringRef Text, CommandLine &Line) {
  auto [Shard, Shards] = Text.split('/');
  if (llvm::to_integer(Shard, Line.Shard, 10) &&
      llvm::to_integer(Shards, Line.Shards, 10) && Line.Shard >= 1 &&
      Line.Shard <= Line.Shards)
    return llvm::Error::success();
  return createStringError("--shard: '" + Text +
                           "' is not I/N with I from 1 to N");
}

/// Rejects an option of ours after `--`, where it would be silently ignored.
static llvm::Error checkNoOptionAmong(ArrayRef<std::string> CompileFlags) {
  for (StringRef Flag : CompileFlags)
    if (StringRef Name = Flag.split('=').first;
        Name.consume_front("--") && cl::getRegisteredOptions().contains(Name) &&
        cl::getRegisteredOptions().lookup(Name)->getOptionHiddenFlag() ==
            cl::NotHidden)
      return createStringError(
          "'" + Flag + "' stands among the compile flags; put it before '--'");
  return llvm::Error::success();
}

static llvm::Error validate(const CommandLine &Line) {
  if (Line.Source.Flags)
    if (llvm::Error Misplaced = checkNoOptionAmong(*Line.Source.Flags))
      return Misplaced;
  if (!Line.PrintSupportHeader && Line.Source.Files.empty() &&
      Line.Source.BuildPath.empty())
    return createStringError(
        "no input: name source files, or a build folder with -p (see --help)");
  if (Line.Source.Flags && !Line.Source.BuildPath.empty())
    return createStringError(
        "compile flags come either from -p or from after --, not from both");
  if (Line.Fix && Line.Diff)
    return createStringError("--fix and --diff exclude each other");
  if (Line.Diff && Line.Format)
    return createStringError("--diff and --format exclude each other");
  if (Line.Fix && !Line.ExportPath.empty())
    return createStringError("--fix and --export-fixes exclude each other");
  if ((Line.Fix || Line.Diff) && Line.Shards > 1)
    return createStringError("shards share headers, so their fixes must be "
                             "merged: use --export-fixes");
  Configuration Trial;
  return Line.override(Trial);
}

Expected<CommandLine> parseCommandLine(ArrayRef<const char *> Arguments) {
  // It is static because LLVM's option registry keeps pointers into it.
  static Flags Parsed;
  cl::HideUnrelatedOptions(Parsed.Ours);
  cl::SetVersionPrinter([](raw_ostream &Out) {
    Out << "unrecurse " UNRECURSE_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
  });
  ArrayRef<const char *> Own =
      Arguments.take_until([](StringRef Argument) { return Argument == "--"; });
  std::string Problem;
  llvm::raw_string_ostream Problems(Problem);
  if (!cl::ParseCommandLineOptions(static_cast<int>(Own.size()), Own.data(),
                                   Overview, &Problems)) {
    StringRef Message = StringRef(Problem).split('\n').first;
    Message.consume_front("unrecurse: ");
    if (Message.starts_with("Unknown command line argument"))
      return createStringError(Message + ". Compile flags go after '--'");
    return createStringError(Message.empty() ? "bad usage (see --help)"
                                             : Message);
  }
  CommandLine Line = collect(Parsed);
  if (Own.size() < Arguments.size())
    Line.Source.Flags.emplace(Arguments.begin() + Own.size() + 1,
                              Arguments.end());
  if (llvm::Error Invalid = readFormat(Parsed.Format, Line))
    return Invalid;
  if (llvm::Error Invalid = readShard(Parsed.Shard, Line))
    return Invalid;
  if (llvm::Error Invalid = validate(Line))
    return Invalid;
  return Line;
}

} // namespace clang::unrecurse::tool
