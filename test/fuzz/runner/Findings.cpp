#include "Findings.h"
#include "llvm/ADT/StringExtras.h"

using llvm::StringRef;

namespace unrecurse::fuzz {

unsigned diagnosedLine(StringRef Diagnostic, StringRef FileName) {
  auto [File, Rest] = Diagnostic.split(':');
  unsigned Line = 0;
  return File.ends_with(FileName) && !Rest.consumeInteger(10, Line) ? Line : 0;
}

std::map<std::string, Finding> readFindings(const Program &Subject,
                                            StringRef Output) {
  std::map<std::string, Finding> Findings;
  for (const std::string &Unit : Subject.Units)
    Findings[Unit] = {};
  auto Current = Findings.end();
  for (StringRef Line : llvm::split(Output, '\n')) {
    StringRef Tag = Line.rsplit(" [unrecurse-").second;
    StringRef Reason = Line.split(": note: cannot rewrite: ").second;
    if (Tag.consume_back("]")) {
      Current = Findings.find(unitAtLine(
          Subject.Text, diagnosedLine(Line, Subject.Lang.fileName())));
      if (Current != Findings.end())
        Current->second = {Tag.str(), "no reason given"};
    } else if (!Reason.empty() && Current != Findings.end()) {
      Current->second.Reason = Reason.str();
    }
  }
  return Findings;
}

} // namespace unrecurse::fuzz
