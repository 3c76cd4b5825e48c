// Turns `int f() try { ... } catch ...` into `int f() { try { ... } catch ...
// }`.
#include "rewriters/prepare/Prepare.h"

namespace clang::unrecurse {

bool prepareTryBlocks(const Group &G, RewriteContext &RC) {
  for (const FunctionDecl *F : G.Patterns) {
    const auto *Try = dyn_cast_or_null<CXXTryStmt>(F->getBody());
    if (!Try || isa<CXXConstructorDecl, CXXDestructorDecl>(F) ||
        Try->getBeginLoc().isMacroID() || Try->getEndLoc().isMacroID())
      continue;
    RC.Preparation.push_back(RC.editAt(Try->getBeginLoc(), 3, "{ try"));
    RC.Preparation.push_back(RC.editAt(Try->getEndLoc(), 1, "} }"));
    RC.Outcome.refuse(Try->getBeginLoc(), "its body is a function-try-block",
                      "move the try into the body");
  }
  return !RC.Preparation.empty();
}

} // namespace clang::unrecurse
