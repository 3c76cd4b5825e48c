#include "Diagnostics.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using llvm::StringRef;

namespace unrecurse::fuzz {

unsigned diagnosedLine(StringRef Diagnostic, StringRef FileName) {
  auto [File, Rest] = Diagnostic.split(':');
  unsigned Line = 0;
  return File.ends_with(FileName) && !Rest.consumeInteger(10, Line) ? Line : 0;
}

Diagnostics readDiagnostics(const Dialect &Lang, StringRef Text,
                            StringRef Output) {
  UnitIndex Index(Text);
  std::string File = Lang.fileName();
  llvm::SmallVector<StringRef> Lines;
  Output.split(Lines, '\n');
  // An error in a template is that of the unit which asked for it. GCC names
  // that unit before the error, and Clang after it.
  auto Blame = [&](size_t At) {
    for (; At < Lines.size(); Lang.UsesGcc ? --At : ++At)
      if (std::string Unit = Index.unitAt(diagnosedLine(Lines[At], File));
          !Unit.empty())
        return Unit;
    return std::string();
  };
  Diagnostics Found;
  for (auto [At, Line] : llvm::enumerate(Lines)) {
    unsigned Number = diagnosedLine(Line, File);
    if (!Number && !diagnosedLine(Line, SupportHeader) &&
        !Line.contains(": error: "))
      continue;
    if (Line.contains(": error: "))
      Found.Errors.try_emplace(Blame(At), Line.str());
    else if (Line.contains(": warning: "))
      Found.Warnings.try_emplace(
          {Index.unitAt(Number), Line.rsplit(" [").second.rtrim(']').str()},
          Line.str());
  }
  return Found;
}

std::map<std::string, std::string> readLinkErrors(StringRef Output) {
  llvm::Regex Missing("undefined reference to [^0-9]*[fF]([0-9]+)");
  std::map<std::string, std::string> Errors;
  for (StringRef Line : llvm::split(Output, '\n'))
    if (llvm::SmallVector<StringRef> Parts; Missing.match(Line, &Parts))
      Errors.try_emplace("f" + Parts[1].str(), Line.str());
  return Errors;
}

} // namespace unrecurse::fuzz
