// Writes the findings as a GitLab code quality report.
#include "tool/reports/Report.h"

namespace clang::unrecurse::tool {

using llvm::json::Object;

llvm::json::Value gitlabOf(const Report &Run) {
  llvm::json::Array Issues;
  for (const Proposal &P : Run.Proposals) {
    const Position &Where = P.Members.front().Where;
    Object Location{{"path", asUtf8(Run.pathOf(Where.File))},
                    {"lines", Object{{"begin", Where.Line}}}};
    Issues.push_back(Object{{"description", messageOf(P)},
                            {"check_name", checkOf(P)},
                            {"fingerprint", Run.fingerprintOf(P)},
                            {"severity", P.OnlyPossible ? "info" : "minor"},
                            {"location", std::move(Location)}});
  }
  return Issues;
}

} // namespace clang::unrecurse::tool
