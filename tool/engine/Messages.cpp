#include "tool/engine/Messages.h"
#include "tool/engine/Forms.h"
#include "llvm/Support/FormatVariadic.h"

namespace clang::unrecurse::tool {

static constexpr size_t MostNamed = 8;
static constexpr size_t MostCallsShown = 8;

std::string counted(size_t Count, StringRef Noun) {
  return llvm::formatv("{0} {1}{2}", Count, Noun, Count == 1 ? "" : "s");
}

std::string headlineOf(const Finding &Found) {
  if (!Found.Headline.empty())
    return Found.Headline;
  std::vector<std::string> Names;
  for (const Member &M : Found.Members)
    Names.push_back("'" + M.Name + "'");
  if (Names.size() == 1)
    return Names[0] +
           (Found.OnlyPossible ? " may call itself" : " calls itself");
  std::string Last = Names.size() > MostNamed
                         ? counted(Names.size() - MostNamed + 1, "other")
                         : Names.back();
  Names.resize(std::min(Names.size(), MostNamed) - 1);
  return llvm::formatv("{0} and {1} {2} each other", llvm::join(Names, ", "),
                       Last, Found.OnlyPossible ? "may call" : "call");
}

std::vector<Remark> callNotesOf(const Finding &Found) {
  std::vector<Remark> Notes = Found.Calls;
  // The calls in one use of a macro share their place.
  Notes.erase(llvm::unique(Notes,
                           [](const Remark &A, const Remark &B) {
                             return A.Where == B.Where && A.Text == B.Text;
                           }),
              Notes.end());
  if (Notes.size() > MostCallsShown + 1) {
    Notes[MostCallsShown].Text +=
        ", and " + counted(Notes.size() - MostCallsShown - 1, "more call") +
        " after this";
    Notes.resize(MostCallsShown + 1);
  }
  return Notes;
}

std::vector<Remark> outcomeNotesOf(const Proposal &P) {
  const Position &Start = P.Members.front().Where;
  std::vector<Remark> Notes;
  if (P.Rewrite) {
    Notes.push_back(
        {Start,
         llvm::formatv("{0} as {1}, with {2}",
                       P.Written ? "rewritten" : "can be rewritten",
                       nameOf(P.Rewrite->Shape).Result, P.Rewrite->Memory)});
  } else {
    Notes.push_back({P.Declined.Where, "cannot rewrite: " + P.Declined.Text});
    if (!P.Advice.empty())
      Notes.push_back({P.Declined.Where, P.Advice});
  }
  llvm::append_range(Notes, P.Notes);
  for (Remark &Note : Notes)
    if (Note.Where.File.empty())
      Note.Where = Start;
  return Notes;
}

std::vector<Remark> notesOf(const Proposal &P) {
  std::vector<Remark> Notes = callNotesOf(P);
  llvm::append_range(Notes, outcomeNotesOf(P));
  return Notes;
}

} // namespace clang::unrecurse::tool
