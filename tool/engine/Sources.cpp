#include "tool/engine/Sources.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MemoryBuffer.h"
#include <filesystem>

namespace clang::unrecurse::tool {

bool Sources::remember(StringRef File, StringRef Text) {
  std::scoped_lock Guard(Lock);
  auto [Entry, IsNew] = Files.try_emplace(File);
  if (IsNew)
    Entry->second.Text = Text;
  return Entry->second.Text == Text;
}

StringRef Sources::textOf(StringRef File) const {
  std::scoped_lock Guard(Lock);
  auto Entry = Files.find(File);
  return Entry == Files.end() ? StringRef() : Entry->second.Text;
}

/// As for Clang, a line ends at LF, at CRLF or at a lone CR.
const std::vector<unsigned> &Sources::Contents::lineStarts() const {
  if (!LineStarts.empty())
    return LineStarts;
  LineStarts = {0};
  for (unsigned I = 0; I < Text.size(); ++I)
    if (Text[I] == '\n' || (Text[I] == '\r' && Text[I + 1] != '\n'))
      LineStarts.push_back(I + 1);
  return LineStarts;
}

Position Sources::positionAt(StringRef File, unsigned Offset) const {
  std::scoped_lock Guard(Lock);
  auto Entry = Files.find(File);
  if (Entry == Files.end())
    return {File.str(), Offset, 1, 1};
  const std::vector<unsigned> &Starts = Entry->second.lineStarts();
  unsigned Line = llvm::upper_bound(Starts, Offset) - Starts.begin();
  return {File.str(), Offset, Line, Offset - Starts[Line - 1] + 1};
}

StringRef Sources::linesOf(StringRef File, unsigned First,
                           unsigned Last) const {
  std::scoped_lock Guard(Lock);
  auto Entry = Files.find(File);
  if (Entry == Files.end())
    return "";
  const std::vector<unsigned> &Starts = Entry->second.lineStarts();
  auto StartOf = [&](unsigned Index) {
    return Index < Starts.size() ? Starts[Index] : StringRef::npos;
  };
  return StringRef(Entry->second.Text).slice(StartOf(First - 1), StartOf(Last));
}

std::optional<std::string> readFile(StringRef Path) {
  auto Text = llvm::MemoryBuffer::getFile(Path);
  return Text ? std::optional((*Text)->getBuffer().str()) : std::nullopt;
}

std::string withoutCarriageReturns(std::string Text) {
  std::erase(Text, '\r');
  return Text;
}

std::string displayPath(StringRef File) {
  static const std::string Here = canonicalPath(".") + "/";
  File.consume_front(Here);
  return File.str();
}

std::string canonicalPath(StringRef Path, StringRef Folder) {
  namespace fs = std::filesystem;
  std::error_code Failure;
  fs::path Whole = fs::absolute(fs::path(Folder.str()) / Path.str(), Failure);
  fs::path Resolved = fs::weakly_canonical(Whole, Failure);
  return Failure ? Whole.lexically_normal() : Resolved;
}

} // namespace clang::unrecurse::tool
