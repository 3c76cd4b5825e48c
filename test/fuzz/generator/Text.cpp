#include "Text.h"
#include "llvm/ADT/StringExtras.h"
#include <cassert>

namespace unrecurse::fuzz {

std::string fill(llvm::StringRef Pattern,
                 std::initializer_list<std::string> Values) {
  std::string Text;
  for (size_t I = 0; I < Pattern.size(); ++I) {
    if (Pattern[I] != '$') {
      Text += Pattern[I];
      continue;
    }
    size_t Index = Pattern[++I] - '0';
    assert(Index < Values.size() && "no value for this placeholder");
    Text += Values.begin()[Index];
  }
  return Text;
}

std::string replaced(llvm::StringRef Text, llvm::StringRef Old,
                     llvm::StringRef New) {
  llvm::SmallVector<llvm::StringRef> Parts;
  Text.split(Parts, Old);
  return llvm::join(Parts, New);
}

std::string indent(llvm::StringRef Lines) {
  std::string Text;
  while (!Lines.empty()) {
    auto [Line, Rest] = Lines.split('\n');
    Text += fill("  $0\n", {Line.str()});
    Lines = Rest;
  }
  return Text;
}

std::string braced(llvm::StringRef Lines) {
  return "{\n" + indent(Lines) + "}";
}

} // namespace unrecurse::fuzz
