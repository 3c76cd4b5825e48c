// Writes fixes to disk, either all of them or none.
#include "tool/engine/Stages.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include <csignal>
#include <deque>
#include <unistd.h>

namespace clang::unrecurse::tool {

namespace fs = llvm::sys::fs;

/// Why \p File must not be written, or "".
static StringRef obstacleToWriting(StringRef File, const Sources &Files) {
  if (readFile(File) != Files.textOf(File))
    return "has changed since it was read";
  // The mode counts even for root: it is how some version control locks files.
  llvm::ErrorOr<fs::perms> Mode = fs::getPermissions(File);
  if (!fs::can_write(File) || (Mode && !(*Mode & fs::all_write)))
    return "is read-only";
  return fs::can_write(llvm::sys::path::parent_path(File))
             ? ""
             : "is in a read-only folder";
}

std::vector<std::string> withholdUnwritable(MutableArrayRef<Proposal> All,
                                            const Sources &Files) {
  std::map<std::string, StringRef> Obstacles;
  std::vector<std::string> Messages;
  for (Proposal *P : fixesIn(All))
    for (const std::string &File : filesEditedBy(*P)) {
      auto [Obstacle, IsNew] = Obstacles.try_emplace(File);
      if (IsNew)
        Obstacle->second = obstacleToWriting(File, Files);
      if (Obstacle->second.empty())
        continue;
      withhold(*P, displayPath(File) + " " + Obstacle->second.str());
      if (IsNew)
        Messages.push_back(P->Declined.Text);
    }
  return Messages;
}

namespace {

/// Holds back interrupts, so that they take effect before or after the writing.
class SignalsDeferred {
public:
  SignalsDeferred() {
    sigset_t Deferred;
    sigemptyset(&Deferred);
    for (int Signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT})
      sigaddset(&Deferred, Signal);
    pthread_sigmask(SIG_BLOCK, &Deferred, &Before);
    // Exceeding the file size limit should fail the write, as a full disk does.
    std::signal(SIGXFSZ, SIG_IGN);
  }
  ~SignalsDeferred() { pthread_sigmask(SIG_SETMASK, &Before, nullptr); }

private:
  sigset_t Before = {};
};

/// The new text of a file and a backup of the old, in temporary files in the
/// same folder.
class StagedFile {
public:
  explicit StagedFile(std::string Path) : Path(std::move(Path)) {}
  StagedFile(const StagedFile &) = delete;
  ~StagedFile() {
    for (StringRef Leftover : {Fresh.str(), Backup.str()})
      if (!Leftover.empty())
        std::ignore = fs::remove(Leftover);
  }

  std::error_code stage(StringRef Text) {
    StringRef Folder = llvm::sys::path::parent_path(Path);
    if (std::error_code Problem = fs::create_directories(Folder))
      return Problem;
    if (std::error_code Problem = writeBeside(Text, Fresh))
      return Problem;
    std::optional<std::string> Old = readFile(Path);
    return Old ? writeBeside(*Old, Backup) : std::error_code();
  }

  std::error_code commit() { return fs::rename(Fresh, Path); }

  void undo() {
    // If even this fails, the backup stays for the user to find.
    std::ignore = Backup.empty() ? fs::remove(Path) : fs::rename(Backup, Path);
    Backup.clear();
  }

  const std::string Path;

private:
  std::error_code writeBeside(StringRef Text, SmallString<256> &Created) const {
    int Descriptor = -1;
    SmallString<256> Name;
    if (std::error_code Problem = fs::createUniqueFile(
            llvm::sys::path::parent_path(Path) + "/.unrecurse-%%%%%%%%",
            Descriptor, Name))
      return Problem;
    Created = Name;
    llvm::raw_fd_ostream Out(Descriptor, /*shouldClose=*/true);
    std::error_code Problem;
    if (fs::file_status Old; !fs::status(Path, Old)) {
      // Only root may give a file away; anyone else becomes its owner.
      std::ignore =
          fs::changeFileOwnership(Descriptor, Old.getUser(), Old.getGroup());
      Problem = fs::setPermissions(Descriptor, Old.permissions());
    }
    (Out << Text).flush();
    if (fsync(Descriptor) != 0)
      Problem = llvm::errnoAsErrorCode();
    Out.close();
    if (Out.has_error())
      Problem = Out.error();
    Out.clear_error();
    return Problem;
  }

  SmallString<256> Fresh;
  SmallString<256> Backup;
};

} // namespace

static llvm::Error cannotWrite(StringRef Path, std::error_code Problem) {
  return llvm::createStringError("cannot write " + displayPath(Path) + ": " +
                                 Problem.message() + "; no file was changed");
}

llvm::Error writeFiles(const FileTexts &Texts) {
  SignalsDeferred Uninterrupted;
  std::deque<StagedFile> Staged;
  for (const auto &[Path, Text] : Texts)
    if (std::error_code Problem = Staged.emplace_back(Path).stage(Text))
      return cannotWrite(Path, Problem);
  for (auto Next = Staged.begin(); Next != Staged.end(); ++Next)
    if (std::error_code Problem = Next->commit()) {
      std::for_each(Staged.begin(), Next, std::mem_fn(&StagedFile::undo));
      return cannotWrite(Next->Path, Problem);
    }
  return llvm::Error::success();
}

} // namespace clang::unrecurse::tool
