// The declarations that other configurations put in the place of one that is
// compiled here.
#ifndef UNRECURSE_MATCHERS_CONFIGURATIONS_ALTERNATIVEDECLS_H
#define UNRECURSE_MATCHERS_CONFIGURATIONS_ALTERNATIVEDECLS_H

#include "matchers/ast/Syntax.h"
#include "matchers/preprocessor/RawTokens.h"

namespace clang::unrecurse {

/// A mention of a name in another branch, from one semicolon to the next.
struct AlternativeDecl {
  ArrayRef<RawToken> Tokens;
  /// The type and specifiers before the name; empty if it is not declared here.
  ArrayRef<RawToken> Head;
};

/// The declarations that may replace \p D. None if another branch may include
/// a header in its place, which could declare anything.
std::optional<SmallVector<AlternativeDecl, 1>>
alternativesOf(const NamedDecl *D, Preprocessing &Files);

} // namespace clang::unrecurse

#endif
