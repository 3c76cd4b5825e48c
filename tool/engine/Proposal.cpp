#include "tool/engine/Proposal.h"
#include "llvm/Support/FormatVariadic.h"

namespace clang::unrecurse::tool {

std::string keyOf(const Position &Where, StringRef Name) {
  return llvm::formatv("{0}:{1}:{2}\n", Where.File, Where.Offset, Name);
}

std::string keyOf(const Finding &Found) {
  // The order of the members depends on the order of the includes.
  std::set<std::string> Keys;
  for (const Member &M : Found.Members)
    Keys.insert(keyOf(M));
  return llvm::join(Keys, "") + (Found.Indirect ? "indirect\n" : "");
}

std::set<std::string> filesEditedBy(const Finding &Found) {
  std::set<std::string> Files;
  if (!Found.Rewrite)
    return Files;
  for (const Edit &E : Found.Rewrite->Edits)
    Files.insert(E.File);
  for (const Prelude &Need : Found.Rewrite->Preludes)
    Files.insert(Need.File);
  return Files;
}

void withhold(Proposal &P, std::string Reason, std::string Advice) {
  P.Rewrite.reset();
  P.Preparation.clear();
  P.Absorbed.clear();
  P.Notes.clear();
  P.Declined = {P.Members.front().Where, std::move(Reason)};
  P.Advice = std::move(Advice);
}

void withholdAsFault(Proposal &P, StringRef Symptom) {
  withhold(P, "internal error: " + Symptom.str(),
           "this is a fault in unrecurse; please report it with this function");
}

} // namespace clang::unrecurse::tool
