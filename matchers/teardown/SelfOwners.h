// Finds class templates, never instantiated, whose implicit destructor would
// recurse. They have no function that a Group could name.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_SELFOWNERS_H
#define UNRECURSE_MATCHERS_TEARDOWN_SELFOWNERS_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

/// One link of each such class.
std::vector<const FieldDecl *> findSelfOwningTemplates(ASTContext &Ctx);

} // namespace clang::unrecurse

#endif
