// Prints fixes as a unified diff that `git apply` and `patch` accept.
#include "tool/engine/Patch.h"
#include "tool/reports/Report.h"
#include "llvm/Support/Path.h"

namespace clang::unrecurse::tool {

static constexpr size_t ContextLines = 3;

namespace {

struct FileChange {
  /// None for a new file.
  std::optional<std::string> Before;
  std::vector<Edit> Sorted;
};

/// Old lines, counted from 0, and the lines that take their place.
struct Block {
  size_t Begin;
  size_t End;
  std::vector<StringRef> Added;
};

} // namespace

static std::vector<Block> blocksOf(ArrayRef<Edit> Changes, StringRef Before,
                                   ArrayRef<StringRef> Lines) {
  auto LineAt = [&](unsigned Offset) -> size_t {
    const char *At = Before.data() + Offset;
    return std::ranges::lower_bound(Lines, At, {}, &StringRef::data) -
           Lines.begin();
  };
  std::vector<Block> Blocks;
  for (const Edit &E : Changes)
    Blocks.push_back({LineAt(E.Offset), LineAt(endOf(E)), linesOf(E.Text)});
  return Blocks;
}

static void printLines(char Mark, ArrayRef<StringRef> Lines, raw_ostream &Out) {
  for (StringRef Line : Lines)
    Out << Mark << Line
        << (Line.ends_with("\n") ? "" : "\n\\ No newline at end of file\n");
}

/// \p Growth is the number of lines that the hunks so far have added.
static void printHunk(ArrayRef<Block> Blocks, ArrayRef<StringRef> Lines,
                      ptrdiff_t &Growth, raw_ostream &Out) {
  size_t Begin =
      Blocks.front().Begin - std::min(Blocks.front().Begin, ContextLines);
  size_t End = std::min(Blocks.back().End + ContextLines, Lines.size());
  size_t OldCount = End - Begin;
  size_t NewCount = OldCount;
  for (const Block &Each : Blocks)
    NewCount += Each.Added.size() - (Each.End - Each.Begin);
  Out << "@@ -" << Begin + (OldCount ? 1 : 0) << ',' << OldCount << " +"
      << Begin + Growth + 1 << ',' << NewCount << " @@\n";
  Growth += static_cast<ptrdiff_t>(NewCount - OldCount);
  size_t Done = Begin;
  for (const Block &Each : Blocks) {
    printLines(' ', Lines.slice(Done, Each.Begin - Done), Out);
    printLines('-', Lines.slice(Each.Begin, Each.End - Each.Begin), Out);
    printLines('+', Each.Added, Out);
    Done = Each.End;
  }
  printLines(' ', Lines.slice(Done, End - Done), Out);
}

/// As git writes it: a tab ends a name with spaces, and a name that needs
/// escapes is quoted.
static std::string patchName(const std::string &Path) {
  if (Path.find_first_of("\"\\\t\n") == std::string::npos)
    return Path + (StringRef(Path).contains(' ') ? "\t" : "");
  std::string Quoted;
  llvm::raw_string_ostream(Quoted).write_escaped(Path);
  return '"' + Quoted + '"';
}

static void printFile(const std::string &Path, const FileChange &Change,
                      raw_ostream &Out) {
  StringRef Before = Change.Before ? StringRef(*Change.Before) : "";
  std::vector<Edit> Changes = changedLines(Before, Change.Sorted);
  std::vector<StringRef> Lines = linesOf(Before);
  std::vector<Block> Blocks = blocksOf(Changes, Before, Lines);
  if (Blocks.empty())
    return;
  Out << "--- " << (Change.Before ? patchName("a/" + Path) : "/dev/null")
      << "\n+++ " << patchName("b/" + Path) << '\n';
  ptrdiff_t Growth = 0;
  for (ArrayRef<Block> Rest = Blocks; !Rest.empty();) {
    size_t Count = 1;
    while (Count < Rest.size() &&
           Rest[Count].Begin <= Rest[Count - 1].End + 2 * ContextLines)
      ++Count;
    printHunk(Rest.take_front(Count), Lines, Growth, Out);
    Rest = Rest.drop_front(Count);
  }
}

static std::string withSlash(StringRef Folder) {
  return Folder.rtrim('/').str() + "/";
}

void printDiff(ArrayRef<const Proposal *> Fixes, const Sources &Files,
               raw_ostream &Out, raw_ostream &Notices) {
  std::map<std::string, FileChange> Changes;
  for (auto &[File, Sorted] : byFile(editsOf(Fixes, Files)))
    Changes[File] = {Files.textOf(File).str(), std::move(Sorted)};
  for (const auto &[File, Text] : supportHeadersToWrite(Fixes))
    Changes[File] = {std::nullopt, {{File, 0, 0, Text}}};
  // `git apply` rejects paths with `..`, so the root must contain every file.
  std::string Here = canonicalPath(".");
  StringRef Root = Here;
  for (const auto &[File, Change] : Changes)
    while (!File.starts_with(withSlash(Root)))
      Root = llvm::sys::path::parent_path(Root);
  if (Root != Here)
    Notices << "unrecurse: note: apply this patch in " << Root << '\n';
  for (const auto &[File, Change] : Changes)
    printFile(File.substr(withSlash(Root).size()), Change, Out);
}

} // namespace clang::unrecurse::tool
