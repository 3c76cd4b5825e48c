// What a use of a macro may stand for in other configurations.
#ifndef UNRECURSE_MATCHERS_PREPROCESSOR_MACROVARIANTS_H
#define UNRECURSE_MATCHERS_PREPROCESSOR_MACROVARIANTS_H

#include "matchers/preprocessor/RawTokens.h"

namespace clang::unrecurse {

struct MacroVariants {
  /// The expansions of all definitions but the one in force, and the arguments
  /// that this one drops, each followed by a semicolon.
  std::vector<RawToken> Tokens;
  /// How many tokens of the input the use has.
  size_t Length = 0;
  /// Whether some other definition, seen or not, may take its place.
  bool MayDiffer = false;
  /// Whether the definition in force yields no token.
  bool IsEmpty = true;
  /// Whether another one ends in the middle of a statement, as `try` does.
  bool IsOpenEnded = false;
  /// Whether some definition makes a string of an argument.
  bool Quotes = false;
};

/// For the use that \p Tokens begin with, at \p Where. Its length is 0 if the
/// first token names no macro.
MacroVariants variantsOfUse(ArrayRef<RawToken> Tokens, SourceLocation Where,
                            Preprocessing &Files);

/// For the use at \p Where, or for the one whose body has the token there.
MacroVariants variantsAt(SourceLocation Where, Preprocessing &Files);

/// Inactive \p Tokens, with every definition of each macro in its place.
std::vector<RawToken> expandAllVariants(ArrayRef<RawToken> Tokens,
                                        SourceLocation Where,
                                        Preprocessing &Files);

/// In the tokens above, a call of a function of which nothing is known.
inline constexpr StringRef UnknownFunction = "<unknown>";

} // namespace clang::unrecurse

#endif
