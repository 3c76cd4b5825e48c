#include "tool/engine/Sources.h"
#include "llvm/ADT/STLExtras.h"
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
static std::vector<unsigned> lineStartsOf(StringRef Text) {
  std::vector<unsigned> Starts = {0};
  for (unsigned I = 0; I < Text.size(); ++I)
    if (Text[I] == '\n' || (Text[I] == '\r' && Text.substr(I, 2) != "\r\n"))
      Starts.push_back(I + 1);
  return Starts;
}

Position Sources::positionAt(StringRef File, unsigned Offset) const {
  std::scoped_lock Guard(Lock);
  auto Entry = Files.find(File);
  if (Entry == Files.end())
    return {File.str(), Offset, 1, 1};
  std::vector<unsigned> &Starts = Entry->second.LineStarts;
  if (Starts.empty())
    Starts = lineStartsOf(Entry->second.Text);
  unsigned Line = llvm::upper_bound(Starts, Offset) - Starts.begin();
  return {File.str(), Offset, Line, Offset - Starts[Line - 1] + 1};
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
