// The form for groups whose cycle runs through destructors.
#ifndef UNRECURSE_REWRITERS_FORMS_TEARDOWN_H
#define UNRECURSE_REWRITERS_FORMS_TEARDOWN_H

#include "matchers/teardown/Teardown.h"
#include "rewriters/Job.h"

namespace clang::unrecurse {

void rewriteDestructors(const Group &G, Job &J, Finding &Found);

/// The statements that unlink the nodes, for any plan but a Disposal.
std::string unlinkingLoop(Job &J, const Teardown &Plan, const Layout &Style);

} // namespace clang::unrecurse

#endif
