// Takes addresses without calling an `operator&` of the user's.
#ifndef UNRECURSE_REWRITERS_EMIT_ADDRESSES_H
#define UNRECURSE_REWRITERS_EMIT_ADDRESSES_H

#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

struct FunctionEmitter;

/// The address of \p Object, which is text for \p V or for \p E.
std::string takeAddress(FunctionEmitter &FE, const Twine &Object,
                        const Variable &V);
std::string takeAddress(FunctionEmitter &FE, const Twine &Object,
                        const Expr *E);
/// The address of what \p Pointer, which is text for \p E, points at.
std::string takeAddressOfPointee(FunctionEmitter &FE, const Twine &Pointer,
                                 const Expr *E);

} // namespace clang::unrecurse

#endif
