#include "test/support/Sample.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/GlobPattern.h"
#include "llvm/Support/Path.h"
#include <filesystem>
#include <regex>

namespace unrecurse::test {

using llvm::StringRef;

Sample Sample::fromText(StringRef Text) {
  Sample Unnamed("", Text.ltrim().str());
  bool IsCxx = StringRef(Unnamed.standardFlag()).contains("++");
  return {Unnamed.setting("file").value_or(IsCxx ? "input.cpp" : "input.c"),
          Unnamed.Text};
}

Sample Sample::fromFile(StringRef Path) {
  return {llvm::sys::path::filename(Path).str(), readFile(Path)};
}

std::optional<std::string> Sample::setting(StringRef Key) const {
  for (StringRef Line : llvm::split(Text, '\n')) {
    if (Line.starts_with("#"))
      break;
    if (!Line.consume_front("// "))
      continue;
    if (auto [Found, Value] = Line.split(':'); Found == Key)
      return Value.trim().str();
  }
  return std::nullopt;
}

std::string Sample::standardFlag() const {
  return "-std=" + setting("std").value_or(isC() ? "c11" : "c++17");
}

std::vector<std::string>
Sample::arguments(std::vector<std::string> Options) const {
  std::string Flags = setting("flags").value_or("");
  for (StringRef Flag : llvm::split(Flags, ' '))
    if (!Flag.empty())
      Options.push_back(Flag.str());
  Options.insert(Options.end(), {Name, "--", standardFlag(), "-isystemsystem"});
  return Options;
}

size_t machineryIn(StringRef Text) {
  static const std::regex Word(R"(\b(switch|goto|enum)\b|unrecurse[:_.])");
  return std::distance(std::cregex_iterator(Text.begin(), Text.end(), Word),
                       std::cregex_iterator());
}

std::vector<std::string> filesIn(StringRef Folder, StringRef Pattern) {
  auto Glob = llvm::cantFail(llvm::GlobPattern::create(Pattern, 4));
  std::filesystem::path Root = sourcePath(Folder);
  std::vector<std::string> Found;
  for (const auto &Entry : std::filesystem::recursive_directory_iterator(Root))
    if (std::string Path = Entry.path().lexically_relative(Root);
        Glob.match(Path))
      Found.push_back(Path);
  llvm::sort(Found);
  return Found;
}

std::string nameAfterFile(const testing::TestParamInfo<std::string> &Info) {
  std::string Name = Info.param;
  std::ranges::replace_if(Name, std::not_fn(llvm::isAlnum), '_');
  return Name;
}

} // namespace unrecurse::test
