#include "tool/engine/Forms.h"

namespace clang::unrecurse::tool {

const FormName &nameOf(Form Shape) {
  auto Found = std::ranges::find(FormNames, Shape, &FormName::Shape);
  assert(Found != FormNames.end() && "every form is in Forms.def");
  return *Found;
}

std::string checkOf(Form Shape) {
  return "unrecurse-" + nameOf(Shape).Name.str();
}

std::string checkOf(const Finding &Found) {
  return Found.Rewrite ? checkOf(Found.Rewrite->Shape) : NoFixCheck.str();
}

std::string formerCheckOf(const Finding &Found) {
  if (Found.Rewrite && Found.Rewrite->Shape == Form::Worklist)
    return checkOf(Form::Frames);
  return Found.Rewrite && Found.Rewrite->Former
             ? checkOf(*Found.Rewrite->Former)
             : checkOf(Found);
}

std::string checkOf(const Proposal &P) {
  const Finding &Found = P;
  return P.KeepsFormerCheck ? formerCheckOf(Found) : checkOf(Found);
}

std::vector<std::string> allChecks() {
  std::vector<std::string> Checks;
  for (const FormName &Each : FormNames)
    Checks.push_back(checkOf(Each.Shape));
  Checks.push_back(NoFixCheck.str());
  return Checks;
}

} // namespace clang::unrecurse::tool
