#include "rewriters/prepare/TryBlocks.h"
#include "rewriters/result/Positions.h"

namespace clang::unrecurse {

bool prepareTryBlocks(const Group &G, RewriteContext &RC, Finding &Found) {
  for (const FunctionDecl *F : G.Patterns) {
    const auto *Try = dyn_cast_or_null<CXXTryStmt>(F->getBody());
    if (!Try || isa<CXXConstructorDecl, CXXDestructorDecl>(F) ||
        Try->getBeginLoc().isMacroID() || Try->getEndLoc().isMacroID())
      continue;
    Position Start = positionOf(Try->getBeginLoc(), RC.sources());
    Position End = positionOf(Try->getEndLoc(), RC.sources());
    Found.Preparation.push_back({Start.File, Start.Offset, 3, "{ try"});
    Found.Preparation.push_back({End.File, End.Offset, 1, "} }"});
    RC.Outcome.refuse(Try->getBeginLoc(), "its body is a function-try-block",
                      "move the try into the body");
  }
  return !Found.Preparation.empty();
}

} // namespace clang::unrecurse
