// Prints the findings and the summary for people to read.
#include "tool/reports/Report.h"
#include "llvm/Support/WithColor.h"

namespace clang::unrecurse::tool {

static raw_ostream &startLine(const Position &Where, raw_ostream &Out) {
  llvm::WithColor(Out, raw_ostream::SAVEDCOLOR, /*Bold=*/true)
      << displayPath(Where.File) << ':' << Where.Line << ':' << Where.Column
      << ": ";
  return Out;
}

void printDiagnostics(ArrayRef<Proposal> All, raw_ostream &Out) {
  for (const Proposal &P : All) {
    llvm::WithColor::warning(startLine(P.Members.front().Where, Out))
        << headlineOf(P) << " [" << checkOf(P) << "]\n";
    for (const Remark &Note : notesOf(P))
      llvm::WithColor::note(startLine(Note.Where, Out)) << Note.Text << '\n';
  }
}

void printSummary(ArrayRef<Proposal> All, size_t Units, size_t Failed,
                  bool Filtered, raw_ostream &Out) {
  size_t Functions = 0;
  for (const Proposal &P : All)
    Functions += P.Members.size();
  size_t Fixes = fixesIn(All).size();
  bool Written = llvm::any_of(All, std::mem_fn(&Proposal::Written));
  if (All.empty())
    Out << (Filtered ? "no recursion passes the filter" : "no recursion");
  else
    Out << counted(All.size(), "recursive group") << " ("
        << counted(Functions, "function") << ")";
  Out << " in " << counted(Units - Failed, "translation unit");
  if (!All.empty())
    Out << ": " << Fixes << (Written ? " rewritten, " : " can be rewritten, ")
        << All.size() - Fixes << (Written ? " left" : " cannot");
  if (Failed)
    Out << "; " << Failed << " could not be analysed";
  Out << '\n';
}

} // namespace clang::unrecurse::tool
