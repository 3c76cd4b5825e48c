// What Teardown.cpp and TeardownLoops.cpp share.
#ifndef UNRECURSE_REWRITERS_FORMS_TEARDOWN_TEARDOWN_H
#define UNRECURSE_REWRITERS_FORMS_TEARDOWN_TEARDOWN_H

#include "matchers/teardown/Teardown.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

/// The declaration that the new statements for \p Node go into.
inline const Decl *siteOf(const Owner &Node) {
  return Node.Destructor ? cast<Decl>(Node.Destructor) : Node.Class;
}

/// The statements that unlink the nodes, for any plan but a Disposal.
std::string unlinkingLoop(RewriteContext &RC, const Teardown &Plan,
                          const Layout &Style);

} // namespace clang::unrecurse

#endif
