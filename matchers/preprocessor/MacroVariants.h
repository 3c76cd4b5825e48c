// What a use of a macro may expand to in other configurations.
#ifndef UNRECURSE_MATCHERS_PREPROCESSOR_MACROVARIANTS_H
#define UNRECURSE_MATCHERS_PREPROCESSOR_MACROVARIANTS_H

#include "matchers/preprocessor/Preprocessing.h"

namespace clang::unrecurse {

struct MacroVariants {
  /// The expansions of all definitions but the active one, and calls that take
  /// the arguments which the active one drops. A semicolon follows each.
  std::vector<RawToken> Tokens;
  /// The number of source tokens in the use; 0 if there is no macro.
  size_t Length = 0;
  /// Whether another definition, known or not, may replace the active one.
  bool MayDiffer = false;
  /// Whether the active definition expands to nothing.
  bool IsEmpty = true;
  /// Whether another definition ends in mid-statement, as `try` does.
  bool IsOpenEnded = false;
  /// Whether some definition stringifies an argument.
  bool Quotes = false;
};

/// The variants of the macro use that \p Tokens begin with, at \p Where.
MacroVariants variantsOfUse(ArrayRef<RawToken> Tokens, SourceLocation Where,
                            Preprocessing &Files);

/// The variants of the macro use that is at \p Where, or that expands to it.
MacroVariants variantsAt(SourceLocation Where, Preprocessing &Files);

/// Expands each macro in the inactive \p Tokens to all of its definitions.
std::vector<RawToken> expandAllVariants(ArrayRef<RawToken> Tokens,
                                        SourceLocation Where,
                                        Preprocessing &Files);

} // namespace clang::unrecurse

#endif
