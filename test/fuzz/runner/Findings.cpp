#include "Findings.h"
#include "Diagnostics.h"
#include "llvm/ADT/StringExtras.h"

using llvm::StringRef;

namespace unrecurse::fuzz {

/// Each diagnostic in \p Output, with the unit that it is about.
static std::vector<std::pair<std::string, Finding>>
readDiagnostics(const Program &Subject, StringRef Output) {
  std::vector<std::pair<std::string, Finding>> All;
  UnitIndex Index(Subject.Text);
  for (StringRef Line : llvm::split(Output, '\n')) {
    StringRef Tag = Line.rsplit(" [unrecurse-").second;
    StringRef Reason = Line.split(": note: cannot rewrite: ").second;
    if (Tag.consume_back("]"))
      All.emplace_back(
          Index.unitAt(diagnosedLine(Line, Subject.Lang.fileName())),
          Finding{Tag.str(), "no reason given", /*IsReported=*/true,
                  /*IsOfDestructor=*/Line.contains("::~")});
    else if (!Reason.empty() && !All.empty())
      All.back().second.Reason = Reason.str();
  }
  return All;
}

static int severity(const Finding &Found) {
  return Found.isDeclined() + Found.isInternalError();
}

std::map<std::string, Finding> readFindings(const Program &Subject,
                                            StringRef Output) {
  std::map<std::string, Finding> Findings;
  for (const auto &[Unit, Found] : readDiagnostics(Subject, Output)) {
    if (!Subject.KindOf.contains(Unit))
      continue;
    if (Found.IsOfDestructor && !Found.isInternalError() &&
        Subject.KindOf.at(Unit)->SparesDestructors)
      continue;
    Finding &Worst = Findings.try_emplace(Unit, Found).first->second;
    if (severity(Found) >= severity(Worst))
      Worst = Found;
  }
  for (const std::string &Unit : Subject.Units)
    Findings.try_emplace(Unit);
  return Findings;
}

} // namespace unrecurse::fuzz
