// How generated code names what the support code declares.
#ifndef UNRECURSE_REWRITERS_TEXT_SUPPORTNAMES_H
#define UNRECURSE_REWRITERS_TEXT_SUPPORTNAMES_H

#include "clang/AST/DeclBase.h"

namespace clang::unrecurse {

/// `unrecurse::Name` for code in \p Scope, with a leading `::` where the user
/// has another `unrecurse` in sight.
std::string supportName(const DeclContext *Scope, StringRef Name);

} // namespace clang::unrecurse

#endif
