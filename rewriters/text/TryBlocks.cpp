#include "rewriters/text/TryBlocks.h"
#include "rewriters/Positions.h"

namespace clang::unrecurse {

bool prepareTryBlocks(const Group &G, Job &J, Finding &Found) {
  for (const FunctionDecl *F : G.Patterns) {
    const auto *Try = dyn_cast_or_null<CXXTryStmt>(F->getBody());
    if (!Try || isa<CXXConstructorDecl, CXXDestructorDecl>(F) ||
        Try->getBeginLoc().isMacroID() || Try->getEndLoc().isMacroID())
      continue;
    Position Start = positionOf(Try->getBeginLoc(), J.sources());
    Position End = positionOf(Try->getEndLoc(), J.sources());
    Found.Preparation.push_back({Start.File, Start.Offset, 3, "{ try"});
    Found.Preparation.push_back({End.File, End.Offset, 1, "} }"});
    J.Outcome.refuse(Try->getBeginLoc(), "its body is a function-try-block",
                     "move the try into the body");
  }
  return !Found.Preparation.empty();
}

} // namespace clang::unrecurse
