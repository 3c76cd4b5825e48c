// Describes the members of a group for reports.
#ifndef UNRECURSE_REWRITERS_RESULT_MEMBERS_H
#define UNRECURSE_REWRITERS_RESULT_MEMBERS_H

#include "matchers/ast/UserCode.h"
#include "rewriters/result/Finding.h"

namespace clang::unrecurse {

Member describeMember(const FunctionDecl *F, const UserCode &Code);

/// For a function that has no declaration of its own; \p D stands in for it.
Member describeMember(const NamedDecl *D, std::string Name,
                      std::string Signature);

} // namespace clang::unrecurse

#endif
