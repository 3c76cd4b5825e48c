// The form frames, for functions that call each other or catch what their calls
// throw.
#ifndef UNRECURSE_REWRITERS_FORMS_GROUP_H
#define UNRECURSE_REWRITERS_FORMS_GROUP_H

#include "rewriters/forms/Companions.h"

namespace clang::unrecurse {

/// Writes one function of a group. With \p Catches, some function of the group
/// has a call in a try.
void writeGroupMember(Draft &D, const Companions &All, bool Catches);
void writeCGroupMember(Draft &D, const Companions &All);

} // namespace clang::unrecurse

#endif
