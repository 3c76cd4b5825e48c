#include "tool/engine/Forms.h"
#include "llvm/Support/ErrorHandling.h"

namespace clang::unrecurse::tool {

static constexpr size_t FormCount = 0
#define FORM_NAME(NAME, RANK, USE, RESULT) +1
#include "rewriters/Forms.def"
    ;

static constexpr std::array<FormName, FormCount> ByRank = [] {
  std::array<FormName, FormCount> All;
#define FORM_NAME(NAME, RANK, USE, RESULT)                                     \
  All[RANK] = {{NAME}, NAME, RESULT, std::string_view(#USE) != "Default"};
#include "rewriters/Forms.def"
  return All;
}();
static_assert(std::ranges::none_of(ByRank, &StringRef::empty, &FormName::Name),
              "two forms have the same rank");
constexpr llvm::ArrayRef<FormName> FormNames = ByRank;

const FormName &nameOf(Form Shape) {
  for (const FormName &Each : FormNames)
    if (Each.Shape == Shape)
      return Each;
  llvm::report_fatal_error("a form is missing from Forms.def");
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
