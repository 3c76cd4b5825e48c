#include "tool/engine/Forms.h"
#include "llvm/Support/ErrorHandling.h"

namespace clang::unrecurse::tool {

const FormName &nameOf(Form Shape) {
  for (const FormName &Each : FormNames)
    if (Each.Shape == Shape)
      return Each;
  llvm::report_fatal_error("a form is missing from FormNames");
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
