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

std::vector<std::string> allChecks() {
  std::vector<std::string> Checks;
  for (const FormName &Each : FormNames)
    Checks.push_back(checkOf(Each.Shape));
  Checks.push_back(NoFixCheck.str());
  return Checks;
}

} // namespace clang::unrecurse::tool
