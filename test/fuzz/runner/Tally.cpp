#include "Tally.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include <set>

namespace unrecurse::fuzz {

/// Blanks out quoted names, so that like reasons are counted together.
static std::string withoutNames(llvm::StringRef Reason) {
  std::string Text;
  bool Quoted = false;
  for (char Letter : Reason) {
    bool IsApostrophe = !Quoted && !Text.empty() && llvm::isAlpha(Text.back());
    if (Letter == '\'' && !IsApostrophe) {
      Text += Quoted ? "...'" : "'";
      Quoted = !Quoted;
    } else if (!Quoted) {
      Text += Letter;
    }
  }
  return Text;
}

void Tally::add(const Program &Subject, const Outcome &Result) {
  for (const auto &[Mode, Findings] : Result.Findings) {
    for (const auto &[Unit, Found] : Findings) {
      const UnitKind &Kind = *Subject.KindOf.at(Unit);
      if (Kind.MayBeDeclined && hasFloor(Mode))
        ++FormsApart[Mode + ", " + Kind.Name.str()][Found.Form];
      else
        ++(hasFloor(Mode) ? FormsByMode : FormsApart)[Mode][Found.Form];
      if (Found.isDeclined())
        ++Reasons[withoutNames(Found.Reason)];
    }
  }
  std::set<std::string> Blamed;
  std::set<std::string> Wrong;
  for (const Failure &Fault : Result.Failures) {
    Blamed.insert(Fault.Unit);
    if (Fault.Warning.empty())
      Wrong.insert(Fault.Unit);
    else
      ++NewWarnings[Fault.Warning];
  }
  Failed += Blamed.size();
  DeepRuns += Result.DeepRuns;
  for (const auto &[Unit, Kind] : Subject.KindOf) {
    ++UnitsByKind[Kind->Name.str()];
    if (Wrong.contains(Unit))
      ++FailuresByKind[Kind->Name.str()];
    Passed += Result.RanAll && !Blamed.contains(Unit);
  }
}

/// Prints the count of each form, and returns the percentage rewritten.
static double reportForms(llvm::raw_ostream &Out, const std::string &Mode,
                          const std::map<std::string, unsigned> &Forms) {
  unsigned All = 0;
  unsigned Rewritten = 0;
  Out << Mode << ':';
  for (const auto &[Form, Count] : Forms) {
    Out << ' ' << Count << ' ' << Form << ',';
    All += Count;
    Rewritten += Form == "no-fix" ? 0 : Count;
  }
  double Percent = 100.0 * Rewritten / All;
  Out << llvm::formatv(" {0:f1}% rewritten\n", Percent);
  return Percent;
}

static void reportReasons(llvm::raw_ostream &Out,
                          const std::map<std::string, unsigned> &Reasons) {
  constexpr size_t MostShown = 12;
  std::vector<std::pair<std::string, unsigned>> Sorted(Reasons.begin(),
                                                       Reasons.end());
  llvm::sort(Sorted, [](const auto &Left, const auto &Right) {
    return std::tie(Right.second, Left.first) <
           std::tie(Left.second, Right.first);
  });
  if (!Sorted.empty())
    Out << "commonest reasons for declining, over all modes:\n";
  for (const auto &[Reason, Count] :
       llvm::ArrayRef(Sorted).take_front(MostShown))
    Out << llvm::formatv("{0,7}  {1}\n", Count, Reason);
}

bool Tally::report(llvm::raw_ostream &Out, double AtLeastPercent) const {
  unsigned Shortfalls = 0;
  for (const auto &[Mode, Forms] : FormsByMode) {
    if (reportForms(Out, Mode, Forms) >= AtLeastPercent)
      continue;
    Out << llvm::formatv("FAIL {0}: less than {1:f1}% rewritten\n", Mode,
                         AtLeastPercent);
    ++Shortfalls;
  }
  for (const auto &[Title, Forms] : FormsApart)
    reportForms(Out, Title, Forms);
  reportReasons(Out, Reasons);
  for (const auto &[Kind, Count] : FailuresByKind)
    Out << llvm::formatv("{0}: {1} of {2} failed\n", Kind, Count,
                         UnitsByKind.at(Kind));
  for (const auto &[Flag, Count] : NewWarnings)
    Out << llvm::formatv("{0}: new in {1}\n", Flag, Count);
  Out << DeepRuns << " rewrites ran at a depth that overflows the original\n";
  Out << Passed << " passed, " << Failed + Shortfalls << " failed\n";
  return Failed + Shortfalls == 0;
}

} // namespace unrecurse::fuzz
