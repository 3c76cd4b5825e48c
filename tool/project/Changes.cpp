#include "tool/project/Changes.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FileUtilities.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"

namespace clang::unrecurse::tool {

namespace fs = llvm::sys::fs;
using llvm::createStringError;

std::string repositoryOf(StringRef Path) {
  for (; !Path.empty(); Path = llvm::sys::path::parent_path(Path))
    if (fs::exists(Path + "/.git"))
      return Path.str();
  return "";
}

Expected<std::string> Changes::git(ArrayRef<StringRef> Arguments) const {
  llvm::ErrorOr<std::string> Program = llvm::sys::findProgramByName("git");
  if (!Program)
    return createStringError("git is not installed");
  std::array<SmallString<128>, 2> Outputs;
  std::array<llvm::FileRemover, 2> Removers;
  for (auto [Output, Remover] : llvm::zip(Outputs, Removers)) {
    if (std::error_code Problem =
            fs::createTemporaryFile("unrecurse", "", Output))
      return llvm::errorCodeToError(Problem);
    Remover.setFile(Output);
  }
  SmallVector<StringRef> Command = {"git", "-C", Root};
  llvm::append_range(Command, Arguments);
  if (llvm::sys::ExecuteAndWait(*Program, Command, std::nullopt,
                                {"", Outputs[0].str(), Outputs[1].str()}) == 0)
    return readFile(Outputs[0]).value_or("");
  std::string Complaint = readFile(Outputs[1]).value_or("");
  return createStringError("git " + Arguments[0] + " failed" +
                           (Complaint.empty() ? "" : ": ") +
                           StringRef(Complaint).trim());
}

llvm::Error Changes::listChangedFiles() {
  std::string Listed;
  if (llvm::Error Problem =
          git({"diff", "--name-status", "--find-renames", "-z", Base, "--"})
              .moveInto(Listed))
    return Problem;
  StringRef Rest = Listed;
  auto NextField = [&] {
    auto [Field, After] = Rest.split('\0');
    Rest = After;
    return Field.str();
  };
  while (!Rest.empty()) {
    char Status = NextField()[0];
    std::string Path = NextField();
    Changed[Root + "/" + Path] = {Status == 'A' ? "" : Path,
                                  Status == 'D' || Status == 'R'};
    if (Status == 'R')
      Changed[Root + "/" + NextField()] = {Path};
  }
  if (llvm::Error Problem =
          git({"ls-files", "--others", "--exclude-standard", "-z"})
              .moveInto(Listed))
    return Problem;
  for (Rest = Listed; !Rest.empty();)
    Changed.try_emplace(Root + "/" + NextField());
  return llvm::Error::success();
}

Expected<std::unique_ptr<Changes>> Changes::since(StringRef Revision,
                                                  StringRef Root) {
  if (repositoryOf(Root).empty())
    return createStringError("--changed-since needs a git repository, and " +
                             Root + " is in none");
  auto Found = std::make_unique<Changes>();
  Found->Root = Root;
  Expected<std::string> Base =
      Found->git({"merge-base", "--end-of-options", Revision, "HEAD"});
  // Before the first commit everything is new: compare with the empty tree.
  if (!Base && Revision == "HEAD") {
    llvm::consumeError(Base.takeError());
    Base = Found->git({"hash-object", "-t", "tree", "--stdin"});
  }
  if (!Base)
    return createStringError(
        "cannot compare with '" + Revision +
        "' (check the name; a shallow clone needs more history): " +
        toString(Base.takeError()));
  Found->Base = StringRef(*Base).trim();
  if (llvm::Error Problem = Found->listChangedFiles())
    return Problem;
  return Found;
}

StringRef Changes::oldTextOf(ChangedFile &File) {
  std::scoped_lock Guard(Lock);
  if (!File.OldText) {
    // What git cannot show, such as a submodule, counts as new.
    std::optional<std::string> Text;
    if (!File.OldPath.empty())
      Text = llvm::expectedToOptional(
          git({"cat-file", "blob", Base + ":" + File.OldPath}));
    File.OldText = withoutCarriageReturns(Text.value_or(""));
  }
  return *File.OldText;
}

bool Changes::touch(const Finding &Found, const Sources &Files) {
  return llvm::any_of(Found.Members, [&](const Member &M) {
    auto File = Changed.find(M.Where.File);
    if (File == Changed.end())
      return false;
    StringRef Text =
        Files.linesOf(M.Where.File, M.FirstLine, M.LastLine).rtrim();
    return !oldTextOf(File->second)
                .contains(withoutCarriageReturns(Text.str()));
  });
}

FileTexts Changes::oldTextsFor(const llvm::StringSet<> &Read) {
  FileTexts Texts;
  if (llvm::none_of(Read.keys(), [&](StringRef Path) {
        return Changed.contains(Path.str());
      }))
    return Texts;
  for (auto &[Path, File] : Changed)
    if (File.Gone || (Read.contains(Path) && !File.OldPath.empty()))
      Texts[Path] = oldTextOf(File);
  return Texts;
}

} // namespace clang::unrecurse::tool
