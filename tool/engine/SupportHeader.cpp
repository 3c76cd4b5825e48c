// Checks and provides the file that --support-header names.
#include "rewriters/result/Prelude.h"
#include "tool/engine/Patch.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/SHA1.h"

namespace clang::unrecurse::tool {

llvm::Error checkSupportHeader(StringRef Path) {
  if (Path.empty() || !llvm::sys::fs::exists(Path) ||
      isCurrentSupportHeader(Path))
    return llvm::Error::success();
  if (readFile(Path).value_or("").starts_with(
          supportHeader().split('\n').first))
    return llvm::createStringError(
        displayPath(Path) + " was edited, or comes from another version of "
                            "unrecurse; move it away to have it written anew");
  return llvm::createStringError(
      displayPath(Path) +
      " exists and is not unrecurse's support header; choose another path");
}

bool isCurrentSupportHeader(StringRef Path) {
  // These earlier headers have all that new code needs.
  static constexpr StringRef Earlier[] = {
      "9707D528F91C2182AE8AB88E89613EF20C7FFE6E",
      "6F9B5FE495DB4B786EA5230812172424AD8231F2"};
  std::string Text = withoutCarriageReturns(readFile(Path).value_or(""));
  return Text == supportHeader() ||
         llvm::is_contained(Earlier, llvm::toHex(llvm::SHA1::hash(
                                         llvm::arrayRefFromStringRef(Text))));
}

FileTexts supportHeadersOf(ArrayRef<const Proposal *> Fixes) {
  FileTexts Headers;
  for (const Proposal *P : Fixes)
    for (const Prelude &Need : P->Rewrite->Preludes)
      if (!P->Wanted.SupportHeader.empty() && !Need.Parts.empty())
        Headers.try_emplace(P->Wanted.SupportHeader, supportHeader());
  return Headers;
}

FileTexts supportHeadersToWrite(ArrayRef<const Proposal *> Fixes) {
  FileTexts Headers = supportHeadersOf(Fixes);
  std::erase_if(Headers, [](const auto &Header) {
    return llvm::sys::fs::exists(Header.first);
  });
  return Headers;
}

} // namespace clang::unrecurse::tool
