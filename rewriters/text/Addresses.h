// Takes addresses without calling an `operator&` of the user's.
#ifndef UNRECURSE_REWRITERS_TEXT_ADDRESSES_H
#define UNRECURSE_REWRITERS_TEXT_ADDRESSES_H

#include "matchers/steps/Plan.h"

namespace clang::unrecurse {

struct Draft;

/// The address of \p Object, which is text for \p V or for \p E.
std::string takeAddress(Draft &D, const Twine &Object, const Variable &V);
std::string takeAddress(Draft &D, const Twine &Object, const Expr *E);
/// The address of what \p Pointer, which is text for \p E, points at.
std::string takeAddressOfPointee(Draft &D, const Twine &Pointer, const Expr *E);

} // namespace clang::unrecurse

#endif
