// The declarations that other configurations put in the place of one that is
// compiled here.
#ifndef UNRECURSE_MATCHERS_CONFIGURATIONS_ALTERNATIVEDECLS_H
#define UNRECURSE_MATCHERS_CONFIGURATIONS_ALTERNATIVEDECLS_H

#include "matchers/preprocessor/RawTokens.h"

namespace clang::unrecurse {

/// The tokens round a mention of a name, as far as semicolons tell.
struct AlternativeDecl {
  ArrayRef<RawToken> Tokens;
  /// The type and specifiers before the name. Empty if that is only used.
  ArrayRef<RawToken> Head;
};

/// None if a branch may include a header that takes the place of \p D.
std::optional<SmallVector<AlternativeDecl, 1>>
alternativesOf(const NamedDecl *D, Preprocessing &Files);

} // namespace clang::unrecurse

#endif
