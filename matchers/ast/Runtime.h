// Recognises C++ that may be linked without the C++ runtime, as firmware often
// is. A std::vector of frames would break that link.
#ifndef UNRECURSE_MATCHERS_AST_RUNTIME_H
#define UNRECURSE_MATCHERS_AST_RUNTIME_H

#include "matchers/ast/UserCode.h"

namespace clang::unrecurse {

/// Whether the unit is C++ that includes C's headers and none of C++'s, and has
/// no `new`, exception, type information or destructor.
bool isWrittenAsC(const UserCode &Code, const ASTContext &Ctx);

} // namespace clang::unrecurse

#endif
