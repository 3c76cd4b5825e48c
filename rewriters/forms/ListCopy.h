// The form for a copy constructor that copies the rest of its list.
#ifndef UNRECURSE_REWRITERS_FORMS_LISTCOPY_H
#define UNRECURSE_REWRITERS_FORMS_LISTCOPY_H

#include "matchers/teardown/ListCopy.h"
#include "rewriters/context/RewriteContext.h"

namespace clang::unrecurse {

void rewriteCopyConstructor(const Group &G, RewriteContext &RC);

} // namespace clang::unrecurse

#endif
