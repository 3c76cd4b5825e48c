#include "tool/project/Commands.h"
#include "tool/Build.h"
#include "clang/Driver/Types.h"
#include "clang/Tooling/ArgumentsAdjusters.h"
#include "clang/Tooling/JSONCompilationDatabase.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

namespace clang::unrecurse::tool {

namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;
using llvm::createStringError;
using Database = std::unique_ptr<tooling::CompilationDatabase>;

static constexpr StringRef DatabaseNames[] = {"compile_commands.json",
                                              "compile_flags.txt"};

static std::string databaseIn(StringRef Folder) {
  for (StringRef Name : DatabaseNames)
    if (std::string File = canonicalPath(Name, Folder); fs::exists(File))
      return (Folder + "/" + Name).str();
  return "";
}

static std::string databaseAbove(StringRef File) {
  for (StringRef Folder = path::parent_path(File); !Folder.empty();
       Folder = path::parent_path(Folder))
    if (std::string Found = databaseIn(Folder); !Found.empty())
      return Found;
  return "";
}

static Expected<Database> load(StringRef File) {
  std::string Problem;
  Database Loaded;
  if (File.ends_with(".txt"))
    Loaded = tooling::FixedCompilationDatabase::loadFromFile(File, Problem);
  else if (Database Listed = tooling::JSONCompilationDatabase::loadFromFile(
               File, Problem, tooling::JSONCommandLineSyntax::AutoDetect))
    Loaded = inferTargetAndDriverMode(
        inferMissingCompileCommands(expandResponseFiles(
            std::move(Listed), llvm::vfs::getRealFileSystem())));
  if (!Loaded)
    return createStringError("cannot read " + displayPath(File) + ": " +
                             Problem);
  return Loaded;
}

static Command commandOf(tooling::CompileCommand Entry) {
  std::string Directory = canonicalPath(Entry.Directory);
  return {canonicalPath(Entry.Filename, Directory), Directory,
          std::move(Entry.CommandLine)};
}

/// A database may also list assembly, Fortran and resource files.
static bool isCOrCxx(const Command &Compile) {
  namespace types = driver::types;
  types::ID Type =
      types::lookupTypeForExtension(path::extension(Compile.File).substr(1));
  return llvm::is_contained({types::TY_C, types::TY_CXX, types::TY_CHeader,
                             types::TY_CXXHeader, types::TY_CXXModule},
                            Type);
}

static Command commandWithFlags(StringRef File, ArrayRef<std::string> Flags) {
  Command Compile = {
      canonicalPath(File), canonicalPath("."), {UNRECURSE_CLANG}};
  // Clang takes a .h file for C, and an unknown extension for an object file.
  bool WantsC = llvm::any_of(Flags, [](StringRef Flag) {
    return Flag.starts_with("-std=") && !Flag.contains("++");
  });
  if (File.ends_with(".h") || !isCOrCxx(Compile))
    Compile.Arguments.emplace_back(WantsC ? "-xc-header" : "-xc++-header");
  llvm::append_range(Compile.Arguments, Flags);
  Compile.Arguments.push_back(File.starts_with("-") ? Compile.File
                                                    : File.str());
  return Compile;
}

llvm::Error checkReadable(StringRef File) {
  if (fs::is_directory(File))
    return createStringError(
        File + " is a folder; name source files, or a build folder with -p");
  if (auto Text = llvm::MemoryBuffer::getFile(File); !Text)
    return createStringError("cannot read " + File + ": " +
                             Text.getError().message());
  return llvm::Error::success();
}

static Expected<std::string> namedDatabase(StringRef BuildPath) {
  std::string File =
      fs::is_regular_file(BuildPath) ? BuildPath.str() : databaseIn(BuildPath);
  if (File.empty())
    return createStringError(
        "there is no compile_commands.json in " + BuildPath +
        "; CMake writes one with -DCMAKE_EXPORT_COMPILE_COMMANDS=ON, and 'bear "
        "-- make' for other builds");
  return File;
}

static Expected<std::vector<Command>> allCommandsIn(StringRef File) {
  Expected<Database> Loaded = load(File);
  if (!Loaded)
    return Loaded.takeError();
  std::vector<Command> Commands;
  for (const tooling::CompileCommand &Entry :
       (*Loaded)->getAllCompileCommands())
    if (Command Compile = commandOf(Entry); isCOrCxx(Compile))
      Commands.push_back(std::move(Compile));
  if (Commands.empty())
    return createStringError(displayPath(File) + " lists no C or C++ file");
  return Commands;
}

static Expected<std::vector<Command>>
commandsForFiles(const CommandSource &Source, StringRef Named,
                 raw_ostream &Notices) {
  std::map<std::string, Database> Databases;
  std::vector<Command> Commands;
  for (const std::string &File : Source.Files) {
    if (llvm::Error Problem = checkReadable(File))
      return Problem;
    SmallString<256> Absolute(File);
    fs::make_absolute(Absolute);
    path::remove_dots(Absolute, /*remove_dot_dot=*/true);
    std::string Path =
        Named.empty() && !Source.Flags ? databaseAbove(Absolute) : Named.str();
    if (!Path.empty() && !Databases.contains(Path))
      if (llvm::Error Problem = load(Path).moveInto(Databases[Path]))
        return Problem;
    size_t Before = Commands.size();
    if (!Path.empty())
      llvm::append_range(
          Commands,
          llvm::map_range(Databases[Path]->getCompileCommands(Absolute),
                          commandOf));
    if (Commands.size() > Before)
      continue;
    if (!Source.Flags)
      Notices << "unrecurse: note: no compile command found for " << File
              << "; using default flags (give yours after --, or a build "
                 "folder with -p)\n";
    Commands.push_back(commandWithFlags(
        File, Source.Flags.value_or(std::vector<std::string>())));
  }
  return Commands;
}

Expected<std::vector<Command>> findCommands(const CommandSource &Source,
                                            raw_ostream &Notices) {
  std::string Named;
  if (!Source.BuildPath.empty())
    if (llvm::Error Problem = namedDatabase(Source.BuildPath).moveInto(Named))
      return Problem;
  Expected<std::vector<Command>> Commands =
      Source.Files.empty() ? allCommandsIn(Named)
                           : commandsForFiles(Source, Named, Notices);
  if (!Commands)
    return Commands;
  auto Parts = [](const Command &C) {
    return std::tie(C.File, C.Directory, C.Arguments);
  };
  std::ranges::sort(*Commands, {}, Parts);
  Commands->erase(std::ranges::unique(*Commands, {}, Parts).begin(),
                  Commands->end());
  return Commands;
}

} // namespace clang::unrecurse::tool
